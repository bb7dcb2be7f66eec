"""Which algorithm answers a question, and why its answer is right.

`table` lists the questions with their routes, and `question` runs one of its entries. No route
imports the table. If a route needs the answer to another question, the table hands it that question
as its first argument.
"""
