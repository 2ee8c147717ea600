"""The numbers behind every figure, and the checks of the shapes that papers claim."""
