// The search names only the page of a hit. Say which equation, table or figure of that page it leads to.

document.addEventListener("DOMContentLoaded", () => {
  if (!window.Scorer) return;
  const kinds = { eq: "Eq.", table: "Table", figure: "Figure" };
  Scorer.score = (hit) => {
    const [, title, anchor, , score] = hit;
    const [, kind, letter, number] = anchor.match(/^#(eq|table|figure)-([abc]?)(\d+)$/) ?? [];
    if (kind) hit[1] = `${kinds[kind]} ${letter && `${letter.toUpperCase()}.`}${number}, in ${title}`;
    return score;
  };
});

// A figure is small on a phone, so each is a link to its own file. The style sheet says so below it.

document.addEventListener("DOMContentLoaded", () => {
  for (const image of document.querySelectorAll("article img:not(a img)")) {
    const link = Object.assign(document.createElement("a"), { href: image.src });
    image.replaceWith(link);
    link.append(image);
  }
});

// A phone shows no scroll bar, so half a formula could pass for a whole one. Say where something is cut off.

document.addEventListener("DOMContentLoaded", () => {
  const article = document.querySelector("article");
  if (!article) return; // the page of search results
  const scrolls = (box) => box.scrollWidth > box.clientWidth + 1 && /auto|scroll/.test(getComputedStyle(box).overflowX);

  function addSigns() {
    for (const box of article.querySelectorAll("div, table, pre, mjx-container")) {
      const sign = box.previousElementSibling?.matches(".scroll-sign") ? box.previousElementSibling : null;
      const wide = scrolls(box);
      box.classList.toggle("scrolls", wide);
      if (wide && !sign) box.insertAdjacentHTML("beforebegin", '<span class="scroll-sign">Scroll sideways for the rest →</span>');
      if (!wide) sign?.remove();
    }
  }

  // The article changes its size when the window does, when a fold opens, and when the formulas are typeset.
  new ResizeObserver(() => requestAnimationFrame(addSigns)).observe(article);
  window.addEventListener("load", async () => {
    await window.MathJax?.startup?.promise;
    await document.fonts.ready;
    addSigns();
    article.querySelector(".place:target")?.scrollIntoView({ behavior: "instant" }); // the typesetting has moved it
  });
});
