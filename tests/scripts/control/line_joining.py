total = 1 + \
    2
items = [
    1,  # a comment inside brackets

        2,
]
if total: print("one"); print("two");
print(total, items, "a" 'b'
      "c")
