from collections import Counter, OrderedDict, defaultdict, deque
print(deque[int], defaultdict[str, list[int]], Counter[str], OrderedDict[str, int], deque[int]([1]))
