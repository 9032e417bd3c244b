from collections import deque
queue = deque(range(6))
queue.rotate(2)
queue.rotate(-13)
queue.insert(2, "x")
queue.remove(3)
del queue[-2]
queue[0] = None
queue.extendleft("ab")
queue.extend(queue)
queue.reverse()
print(queue, queue.count("x"), queue.index("x", 5), queue.copy() == queue, queue != list(queue))
print(deque([1]) + deque([2]), 2 * deque([1], 5), deque([1]) < deque([1, 0]), deque)
queue.clear()
queue.append(queue)
print(queue)
try:
    queue.remove(7)
except Exception as e:
    print(type(e).__name__, e)
print(deque.__hash__)
try:
    [queue.append(0) for _ in queue]
except Exception as e:
    print(type(e).__name__, e)

class Stack(deque):
    def __init__(self, name):
        self.name = name

stack = Stack("s")
stack += [1, 2]
print(stack, stack.name, vars(stack))
