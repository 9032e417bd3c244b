n = "outer"
print([n for n in range(2)], n)

def run(n):
    print([n for n in range(n)], n)
    print([[n for n in range(n)] for n in range(3)], n)
    print({hidden: 0 for hidden in "a"})
    try:
        hidden
    except Exception as e:
        print(type(e).__name__, e)

run(2)
