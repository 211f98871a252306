"""Reading what a student handed in into `Answers`. Nothing here checks what is right."""
