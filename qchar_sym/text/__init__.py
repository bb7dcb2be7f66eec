"""What users type and read: text or SymPy to terms, and terms to LaTeX and shorthand."""
