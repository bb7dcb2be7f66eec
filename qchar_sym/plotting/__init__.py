"""Pictures. They are drawn from plain data, and matplotlib is imported only to draw one."""
