def main():
    print(__name__, defined_later)

try:
    main()
except Exception as e:
    print(type(e).__name__, e)
defined_later = 1
if __name__ == "__main__":
    main()
