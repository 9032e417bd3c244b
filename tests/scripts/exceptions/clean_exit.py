try:
    print("before")
    raise SystemExit(0)
finally:
    print("finally")
print("never")
