"""What both the book and the planner need: files, words, the style of figures, diagrams and widgets."""
