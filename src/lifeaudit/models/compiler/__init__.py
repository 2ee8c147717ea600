"""From a cdf formula to machine code: graph, derivatives, lowering and LLVM."""
