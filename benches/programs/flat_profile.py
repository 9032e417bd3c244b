# A long program with no hot spot: the back office of a delivery company, day by day.
DAYS = 400
TOWNS = 24
CUSTOMERS = 150

COLOURS = ["red", "blue", "green", "black", "white", "amber"]
MATERIALS = ["oak", "steel", "wool", "glass", "clay"]
THINGS = ["lamp", "chair", "bowl", "shelf", "clock", "vase"]
FIRST_NAMES = ["ada", "ben", "cleo", "dev", "eva", "finn", "gus", "hana"]
LAST_NAMES = ["marsh", "stone", "reed", "vale", "frost", "lark", "moss"]
MONTH_DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
DAY_NAMES = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
CODE_LETTERS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
LETTER = "Dear <name>, order <code> of <units> items for <total> will reach you on <date>. Thank you for your custom."
DISCOUNT_RULES = [
    ("total > 30000 and tier > 1", "total / 10"),
    ("units > 6 or weekday = 2", "units * 25 + 50"),
    ("( orders + 1 ) / 10 * 10 = orders + 1", "500 + tier * 100"),
    ("weight < 900 and total > 8000", "( total - 8000 ) / 20"),
]
TRANSITIONS = {
    "new": {"accept": "accepted", "reject": "rejected"},
    "accepted": {"pack": "packed", "reject": "rejected"},
    "packed": {"load": "on the road"},
    "on the road": {"deliver": "delivered", "miss": "packed"},
    "delivered": {"return": "returned"},
    "rejected": {},
    "returned": {},
}


# Small tools


class Random:
    def __init__(self, seed):
        self.state = seed

    def below(self, limit):
        self.state = self.state * 48271 % 2147483647
        return self.state % limit

    def between(self, low, high):
        return low + self.below(high - low + 1)

    def chance(self, percent):
        return self.below(100) < percent

    def choice(self, items):
        return items[self.below(len(items))]


class Refused(Exception):
    def __init__(self, reason):
        super().__init__(reason)
        self.reason = reason


def clamp(value, low, high):
    return max(low, min(high, value))


def money(cents):
    sign = "-" if cents < 0 else ""
    whole, part = divmod(abs(cents), 100)
    groups = []
    while whole >= 1000:
        whole, group = divmod(whole, 1000)
        groups.insert(0, f"{group:03d}")
    groups.insert(0, str(whole))
    return f"{sign}{','.join(groups)}.{part:02d}"


def tracking_code(number):
    letters = []
    check = 0
    for place in range(1, 7):
        number, digit = divmod(number, 32)
        letters.append(CODE_LETTERS[digit])
        check += digit * place
    letters.append(CODE_LETTERS[check % 31])
    return "".join(letters)


def card_is_valid(card):
    total = 0
    for place, character in enumerate(card):
        digit = ord(character) - 48
        if place % 2 == 0:
            digit *= 2
            if digit > 9:
                digit -= 9
        total += digit
    return total % 10 == 0


def make_card(random):
    stem = "".join(str(random.below(10)) for _ in range(11))
    for digit in range(10):
        card = stem + str(digit)
        if card_is_valid(card):
            return card


class Date:
    def __init__(self, year, month, day, weekday):
        self.year = year
        self.month = month
        self.day = day
        self.weekday = weekday

    def month_length(self):
        if self.month == 2 and self.year % 4 == 0:
            return 29
        return MONTH_DAYS[self.month - 1]

    def next(self):
        weekday = (self.weekday + 1) % 7
        if self.day < self.month_length():
            return Date(self.year, self.month, self.day + 1, weekday)
        if self.month < 12:
            return Date(self.year, self.month + 1, 1, weekday)
        return Date(self.year + 1, 1, 1, weekday)

    def is_working_day(self):
        return self.weekday < 5 and not (self.month == 12 and self.day == 25)

    def after_working_days(self, count):
        date = self
        while count > 0:
            date = date.next()
            if date.is_working_day():
                count -= 1
        return date

    def __str__(self):
        return f"{DAY_NAMES[self.weekday]} {self.year}-{self.month:02d}-{self.day:02d}"


class Heap:
    def __init__(self):
        self.entries = []

    def __len__(self):
        return len(self.entries)

    def push(self, priority, item):
        entries = self.entries
        entries.append((priority, item))
        child = len(entries) - 1
        while child > 0:
            parent = (child - 1) // 2
            if entries[parent][0] <= priority:
                break
            entries[parent], entries[child] = entries[child], entries[parent]
            child = parent

    def first_priority(self):
        return self.entries[0][0]

    def pop(self):
        entries = self.entries
        entries[0], entries[-1] = entries[-1], entries[0]
        top = entries.pop()
        parent = 0
        while True:
            child = 2 * parent + 1
            if child + 1 < len(entries) and entries[child + 1][0] < entries[child][0]:
                child += 1
            if child >= len(entries) or entries[parent][0] <= entries[child][0]:
                return top
            entries[parent], entries[child] = entries[child], entries[parent]
            parent = child


class CacheEntry:
    def __init__(self, key, value):
        self.key = key
        self.value = value
        self.before = self
        self.after = self

    def unlink(self):
        self.before.after = self.after
        self.after.before = self.before

    def link_after(self, other):
        self.before = other
        self.after = other.after
        other.after.before = self
        other.after = self


class Cache:
    """Keeps the entries that were used most recently."""

    def __init__(self, capacity, compute):
        self.room = capacity
        self.compute = compute
        self.entries = {}
        self.head = CacheEntry(None, None)
        self.hits = 0

    def get(self, key):
        entry = self.entries.get(key)
        if entry is not None:
            self.hits += 1
            entry.unlink()
        else:
            if self.room == 0:
                oldest = self.head.before
                oldest.unlink()
                del self.entries[oldest.key]
            else:
                self.room -= 1
            entry = self.entries[key] = CacheEntry(key, self.compute(key))
        entry.link_after(self.head)
        return entry.value


class Events:
    def __init__(self):
        self.listeners = {}

    def on(self, name, listener):
        self.listeners.setdefault(name, []).append(listener)

    def emit(self, name, subject):
        for listener in self.listeners.get(name, ()):
            listener(subject)


# Statistics


class Summary:
    def __init__(self):
        self.count = 0
        self.mean = 0.0
        self.spread = 0.0
        self.largest = 0

    def add(self, value):
        self.count += 1
        step = value - self.mean
        self.mean += step / self.count
        self.spread += step * (value - self.mean)
        if value > self.largest:
            self.largest = value

    def __str__(self):
        deviation = (self.spread / self.count) ** 0.5
        return f"n={self.count} mean={self.mean:.2f} sd={deviation:.2f} max={self.largest}"


class Histogram:
    def __init__(self, bounds):
        self.bounds = bounds
        self.counts = [0] * (len(bounds) + 1)

    def add(self, value):
        low, high = 0, len(self.bounds)
        while low < high:
            middle = (low + high) // 2
            if value < self.bounds[middle]:
                high = middle
            else:
                low = middle + 1
        self.counts[low] += 1

    def __str__(self):
        return " ".join(map(str, self.counts))


class Trend:
    """Fits a line to the last few values."""

    def __init__(self, window):
        self.window = window
        self.values = []

    def add(self, value):
        self.values.append(value)
        if len(self.values) > self.window:
            self.values.pop(0)

    def predict(self):
        count = len(self.values)
        if count < 2:
            return 0.0
        mean_x = (count - 1) / 2
        mean_y = sum(self.values) / count
        above = below = 0.0
        for x, y in enumerate(self.values):
            above += (x - mean_x) * (y - mean_y)
            below += (x - mean_x) * (x - mean_x)
        return mean_y + above / below * (count - mean_x)


# The language of discount rules

PRECEDENCE = {"or": 1, "and": 2, "<": 3, ">": 3, "=": 3, "+": 4, "-": 4, "*": 5, "/": 5}
OPERATIONS = {
    "<": lambda a, b: a < b,
    ">": lambda a, b: a > b,
    "=": lambda a, b: a == b,
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": lambda a, b: a // b,
}


class Number:
    def __init__(self, value):
        self.value = value

    def evaluate(self, facts):
        return self.value


class Fact:
    def __init__(self, name):
        self.name = name

    def evaluate(self, facts):
        return facts[self.name]


class Operation:
    def __init__(self, symbol, left, right):
        self.apply = OPERATIONS[symbol]
        self.left = left
        self.right = right

    def evaluate(self, facts):
        return self.apply(self.left.evaluate(facts), self.right.evaluate(facts))


class Logic:
    def __init__(self, symbol, left, right):
        self.needs_both = symbol == "and"
        self.left = left
        self.right = right

    def evaluate(self, facts):
        if self.needs_both:
            return self.left.evaluate(facts) and self.right.evaluate(facts)
        return self.left.evaluate(facts) or self.right.evaluate(facts)


class Parser:
    def __init__(self, text):
        self.tokens = text.split()
        self.position = 0

    def peek(self):
        return self.tokens[self.position] if self.position < len(self.tokens) else ""

    def take(self):
        token = self.peek()
        self.position += 1
        return token

    def operand(self):
        token = self.take()
        if token == "(":
            inner = self.expression()
            self.take()
            return inner
        if token.isdigit():
            return Number(int(token))
        return Fact(token)

    def expression(self, above=0):
        left = self.operand()
        while PRECEDENCE.get(self.peek(), 0) > above:
            symbol = self.take()
            right = self.expression(PRECEDENCE[symbol])
            kind = Logic if symbol in ("and", "or") else Operation
            left = kind(symbol, left, right)
        return left


def load_rules():
    return [(Parser(when).expression(), Parser(amount).expression()) for when, amount in DISCOUNT_RULES]


def best_discount(rules, facts):
    return max((amount.evaluate(facts) for when, amount in rules if when.evaluate(facts)), default=0)


# Products and stock


class Product:
    def __init__(self, number, name, cost, weight):
        self.number = number
        self.name = name
        self.cost = cost
        self.price = cost * 3 // 2
        self.weight = weight
        self.batches = []
        self.on_order = False
        self.sold_today = 0
        self.demand = Trend(6)

    def in_stock(self):
        return sum(batch["units"] for batch in self.batches)

    def receive(self, units, cost):
        self.batches.append({"units": units, "cost": cost})
        self.on_order = False

    def take(self, units):
        """Takes the oldest units first, and returns what they cost."""
        self.sold_today += units
        cost = 0
        while units > 0:
            batch = self.batches[0]
            taken = min(units, batch["units"])
            batch["units"] -= taken
            units -= taken
            cost += taken * batch["cost"]
            if batch["units"] == 0:
                del self.batches[0]
        return cost

    def reprice(self):
        step = 15 if self.in_stock() < 8 else -10
        self.price = clamp(self.price + step, self.cost + 100, self.cost * 2)


class SearchIndex:
    """A tree of letters, in which each node lists the products that have a word starting that way."""

    def __init__(self):
        self.children = {}
        self.products = []

    def add(self, word, product):
        node = self
        for letter in word:
            if letter not in node.children:
                node.children[letter] = SearchIndex()
            node = node.children[letter]
            node.products.append(product)

    def starting_with(self, prefix):
        node = self
        for letter in prefix:
            node = node.children.get(letter)
            if node is None:
                return []
        return node.products


class Catalogue:
    def __init__(self, random):
        self.products = []
        self.index = SearchIndex()
        self.searches = Cache(20, self.search)
        self.bought_with = {}
        for material in MATERIALS:
            for thing in THINGS:
                for _ in range(2):
                    self.add([random.choice(COLOURS), material, thing], random)

    def add(self, words, random):
        product = Product(len(self.products), " ".join(words), random.between(500, 6000), random.between(100, 1500))
        product.receive(20, product.cost)
        self.products.append(product)
        for word in words:
            self.index.add(word, product)

    def search(self, query):
        first, second = query.split(" ")
        allowed = {product.number for product in self.index.starting_with(second)}
        return [product for product in self.index.starting_with(first) if product.number in allowed]

    def note_basket(self, lines):
        for product, _ in lines:
            for other, _ in lines:
                if other is not product:
                    counts = self.bought_with.setdefault(product.number, {})
                    counts[other.number] = counts.get(other.number, 0) + 1

    def suggest(self, product):
        best, most = None, 0
        for number, count in self.bought_with.get(product.number, {}).items():
            if count > most or (count == most and number < best):
                best, most = number, count
        return None if best is None else self.products[best]


# Customers and orders


class Customer:
    def __init__(self, number, random):
        self.number = number
        self.name = f"{random.choice(FIRST_NAMES).capitalize()} {random.choice(LAST_NAMES).capitalize()}"
        self.town = random.between(1, TOWNS - 1)
        self.card = make_card(random)
        self.orders = 0
        self.spent = 0
        self.referrer = self

    def tier(self):
        if self.spent > 900000:
            return 3
        if self.spent > 300000:
            return 2
        return 1

    def circle(self):
        """Returns the customer at the top of this one's chain of referrals."""
        if self.referrer is not self:
            self.referrer = self.referrer.circle()
        return self.referrer

    def refer(self, other):
        if other.circle() is other and self.circle() is not other and other.orders < 3:
            other.referrer = self


class Order:
    def __init__(self, number, customer, day):
        self.code = tracking_code(number * 7919)
        self.customer = customer
        self.day = day
        self.lines = []
        self.state = "new"
        self.discount = 0
        self.boxes = []

    def add(self, product, units):
        for place, (existing, before) in enumerate(self.lines):
            if existing is product:
                self.lines[place] = (product, before + units)
                return
        self.lines.append((product, units))

    @property
    def units(self):
        return sum(units for _, units in self.lines)

    @property
    def weight(self):
        return sum(product.weight * units for product, units in self.lines)

    @property
    def total(self):
        return sum(product.price * units for product, units in self.lines) - self.discount

    def advance(self, action):
        choices = TRANSITIONS[self.state]
        if action not in choices:
            raise Refused(f"cannot {action}")
        self.state = choices[action]


def check_order(order, card):
    if not order.lines:
        raise Refused("empty basket")
    if not card_is_valid(card):
        raise Refused("bad card")
    for product, units in order.lines:
        if product.in_stock() < units:
            raise Refused("out of stock")


def pack(order, capacity=3000):
    weights = [product.weight for product, units in order.lines for _ in range(units)]
    weights.sort(reverse=True)
    boxes = []
    for weight in weights:
        for place, load in enumerate(boxes):
            if load + weight <= capacity:
                boxes[place] += weight
                break
        else:
            boxes.append(weight)
    return boxes


def postage(boxes):
    cents = 0
    for load in boxes:
        if load < 500:
            cents += 120
        elif load < 2000:
            cents += 200 + load // 20
        else:
            cents += 350 + load // 25
    return cents


# Letters


def fill(template, fields):
    pieces = []
    position = 0
    while True:
        start = template.find("<", position)
        if start < 0:
            pieces.append(template[position:])
            return "".join(pieces)
        stop = template.find(">", start)
        pieces.append(template[position:start])
        pieces.append(str(fields[template[start + 1 : stop]]))
        position = stop + 1


def wrap(text, width):
    lines = []
    line = ""
    for word in text.split():
        if not line:
            line = word
        elif len(line) + 1 + len(word) <= width:
            line += " " + word
        else:
            lines.append(line)
            line = word
    lines.append(line)
    return lines


def render_table(rows):
    widths = [max(len(row[column]) for row in rows) for column in range(len(rows[0]))]
    return [" | ".join(text.rjust(width) for text, width in zip(row, widths)) for row in rows]


# Accounts


class Ledger:
    def __init__(self):
        self.balances = {}
        self.journal = []
        self.entries = 0

    def post(self, debit, credit, cents):
        self.journal.append({"debit": debit, "credit": credit, "cents": cents})

    def close_day(self):
        for entry in self.journal:
            self.adjust(entry["debit"], entry["cents"])
            self.adjust(entry["credit"], -entry["cents"])
        self.entries += len(self.journal)
        self.journal = []
        assert sum(self.balances.values()) == 0

    def adjust(self, account, cents):
        self.balances[account] = self.balances.get(account, 0) + cents

    def statement(self):
        return render_table([[account, money(self.balances[account])] for account in sorted(self.balances)])


def split_tax(gross, percent=20):
    net = gross * 100 // (100 + percent)
    return net, gross - net


def merge_shifts(shifts):
    merged = []
    for start, stop in sorted(shifts):
        if merged and start <= merged[-1][1]:
            merged[-1][1] = max(merged[-1][1], stop)
        else:
            merged.append([start, stop])
    return merged


def wages(shifts):
    minutes = sum(stop - start for start, stop in shifts)
    overtime = max(0, minutes - 480)
    return minutes * 25 + overtime * 12


# Roads and vans


class RoadMap:
    def __init__(self, random):
        self.places = [(random.below(60), random.below(60)) for _ in range(TOWNS)]
        self.roads = [[] for _ in range(TOWNS)]
        for town in range(TOWNS):
            self.connect(town, (town + 1) % TOWNS)
            self.connect(town, (town * 5 + 3) % TOWNS)
        self.tables = {}

    def connect(self, a, b):
        length = self.crow_flies(a, b) + 1
        self.roads[a].append({"to": b, "length": length, "delay": 0})
        self.roads[b].append({"to": a, "length": length, "delay": 0})

    def crow_flies(self, a, b):
        (ax, ay), (bx, by) = self.places[a], self.places[b]
        return abs(ax - bx) + abs(ay - by)

    def change_traffic(self, random):
        for roads in self.roads:
            random.choice(roads)["delay"] = random.below(15)
        self.tables = {}

    def times_from(self, source):
        best = {source: 0}
        queue = Heap()
        queue.push(0, source)
        while queue:
            minutes, town = queue.pop()
            if minutes > best[town]:
                continue
            for road in self.roads[town]:
                arrival = minutes + road["length"] + road["delay"]
                if road["to"] not in best or arrival < best[road["to"]]:
                    best[road["to"]] = arrival
                    queue.push(arrival, road["to"])
        return best

    def minutes(self, a, b):
        if a not in self.tables:
            self.tables[a] = self.times_from(a)
        return self.tables[a][b]

    def plan(self, towns):
        """Returns a round trip from the depot, always going on to the nearest town."""
        route = [0]
        left = list(towns)
        while left:
            nearest = min(left, key=lambda town: self.crow_flies(route[-1], town))
            left.remove(nearest)
            route.append(nearest)
        route.append(0)
        return route

    def untangle(self, route):
        for i in range(1, len(route) - 2):
            a, b, c, d = route[i - 1 : i + 3]
            if self.crow_flies(a, c) + self.crow_flies(b, d) < self.crow_flies(a, b) + self.crow_flies(c, d):
                route[i], route[i + 1] = c, b


class Van:
    capacity = 40000

    def __init__(self):
        self.orders = []
        self.load = 0
        self.driven = 0

    def accepts(self, order):
        return self.load + sum(order.boxes) <= self.capacity

    def put(self, order):
        order.advance("load")
        self.orders.append(order)
        self.load += sum(order.boxes)

    def towns(self):
        return sorted({order.customer.town for order in self.orders})

    def running_cost(self, minutes):
        return minutes * 9 + self.load // 100

    def unload(self):
        orders = self.orders
        self.orders = []
        self.load = 0
        return orders


class ElectricVan(Van):
    capacity = 25000

    def running_cost(self, minutes):
        return minutes * 4 + (900 if minutes > 300 else 0)


class Lorry(Van):
    capacity = 90000

    def running_cost(self, minutes):
        return super().running_cost(minutes) * 2 + 500


# The company


class Company:
    def __init__(self):
        self.random = Random(2024)
        self.date = Date(2024, 1, 1, 0)
        self.day = 0
        self.catalogue = Catalogue(self.random)
        self.customers = [Customer(number, self.random) for number in range(CUSTOMERS)]
        self.map = RoadMap(self.random)
        self.vans = [ElectricVan(), Van(), Lorry(), Van()]
        self.ledger = Ledger()
        self.events = Events()
        self.supplies = Heap()
        self.rules = []
        self.waiting = []
        self.order_count = 0
        self.refusals = {}
        self.letter_lines = 0
        self.last_letter = []
        self.report_size = 0
        self.open_minutes = 0
        self.totals = Summary()
        self.waits = Summary()
        self.weights = Histogram([500, 1000, 2000, 4000, 8000])
        self.events.on("accepted", self.write_letter)
        self.events.on("accepted", lambda order: self.totals.add(order.total))
        self.events.on("accepted", lambda order: self.weights.add(order.weight))
        self.events.on("accepted", lambda order: self.catalogue.note_basket(order.lines))
        self.events.on("delivered", lambda order: self.waits.add(self.day - order.day))
        self.events.on("delivered", self.follow_up)

    def browse(self, order):
        random = self.random
        for _ in range(random.between(1, 3)):
            query = random.choice(MATERIALS)[:3] + " " + random.choice(THINGS)[:2]
            found = self.catalogue.searches.get(query)
            if found and random.chance(90):
                order.add(random.choice(found), random.between(1, 3))
        if order.lines and random.chance(15):
            extra = self.catalogue.suggest(order.lines[0][0])
            if extra is not None:
                order.add(extra, 1)

    def take_order(self):
        customer = self.random.choice(self.customers)
        self.order_count += 1
        order = Order(self.order_count, customer, self.day)
        self.browse(order)
        card = customer.card
        if self.random.chance(4):
            card = card[1:] + card[0]
        try:
            check_order(order, card)
        except Refused as refusal:
            order.advance("reject")
            self.count_refusal(refusal)
        else:
            self.accept(order)

    def count_refusal(self, refusal):
        self.refusals[refusal.reason] = self.refusals.get(refusal.reason, 0) + 1

    def accept(self, order):
        customer = order.customer
        facts = {
            "total": order.total,
            "units": order.units,
            "weight": order.weight,
            "tier": customer.tier(),
            "orders": customer.orders,
            "weekday": self.date.weekday,
        }
        order.discount = min(best_discount(self.rules, facts), facts["total"] // 2)
        order.advance("accept")
        customer.orders += 1
        customer.spent += order.total
        self.book_sale(order)
        self.events.emit("accepted", order)
        order.boxes = pack(order)
        order.advance("pack")
        self.ledger.post("packing", "bank", postage(order.boxes))
        self.waiting.append(order)

    def book_sale(self, order):
        net, tax = split_tax(order.total)
        self.ledger.post("bank", "sales", net)
        self.ledger.post("bank", "tax", tax)
        for product, units in order.lines:
            self.ledger.post("goods sold", "stock", product.take(units))

    def write_letter(self, order):
        fields = {
            "name": order.customer.name,
            "code": order.code,
            "units": order.units,
            "total": money(order.total),
            "date": self.date.after_working_days(2),
        }
        self.last_letter = wrap(fill(LETTER, fields), 40)
        self.letter_lines += len(self.last_letter)

    def follow_up(self, order):
        if self.random.chance(10):
            order.customer.refer(self.random.choice(self.customers))
        if self.random.chance(3):
            order.advance("return")
            self.ledger.post("refunds", "bank", order.total)
            for product, units in order.lines:
                product.batches.append({"units": units, "cost": 0})

    def load_vans(self):
        left = []
        for order in self.waiting:
            van = next((van for van in self.vans if van.accepts(order)), None)
            if van is None:
                left.append(order)
            else:
                van.put(order)
        self.waiting = left

    def drive(self, van):
        route = self.map.plan(van.towns())
        self.map.untangle(route)
        minutes = sum(self.map.minutes(a, b) for a, b in zip(route, route[1:]))
        van.driven += minutes
        self.ledger.post("vans", "bank", van.running_cost(minutes))
        for order in van.unload():
            if self.random.chance(6):
                order.advance("miss")
                self.waiting.append(order)
            else:
                order.advance("deliver")
                self.events.emit("delivered", order)
        return minutes

    def dispatch(self):
        self.load_vans()
        shifts = []
        for van in self.vans:
            if van.orders:
                start = self.random.between(360, 720)
                shifts.append((start, start + self.drive(van)))
        self.ledger.post("wages", "bank", wages(shifts))
        self.open_minutes += sum(stop - start for start, stop in merge_shifts(shifts))

    def receive_supplies(self):
        while self.supplies and self.supplies.first_priority() <= self.day:
            _, (product, units, cost) = self.supplies.pop()
            product.receive(units, cost)
            self.ledger.post("stock", "bank", units * cost)

    def review_stock(self):
        for product in self.catalogue.products[self.day % 3 :: 3]:
            product.demand.add(product.sold_today)
            product.sold_today = 0
            product.reprice()
            wanted = clamp(int(product.demand.predict() * 2), 10, 40)
            if not product.on_order and product.in_stock() < wanted:
                product.on_order = True
                cost = product.cost + self.random.between(-40, 40)
                self.supplies.push(self.day + self.random.between(1, 4), (product, wanted, cost))

    def best_customers(self, count):
        ranked = sorted(self.customers, key=lambda customer: (-customer.spent, customer.number))
        return render_table([[c.name, str(c.orders), money(c.spent)] for c in ranked[:count]])

    def run_day(self):
        self.rules = load_rules()
        self.receive_supplies()
        for _ in range(self.random.between(20, 36)):
            self.take_order()
        if self.date.weekday == 0:
            self.map.change_traffic(self.random)
        if self.date.weekday != 6:
            self.dispatch()
        self.review_stock()
        self.ledger.close_day()
        if self.date.weekday == 4:
            self.report_size += sum(len(line) for line in self.ledger.statement() + self.best_customers(10))
        self.date = self.date.next()
        self.day += 1

    def report(self):
        print(self.date, self.order_count, len(self.waiting), self.ledger.entries)
        print("totals", self.totals)
        print("waits", self.waits)
        print("weights", self.weights)
        print("driven", *(van.driven for van in self.vans))
        print("circles", len({customer.circle().number for customer in self.customers}))
        print(self.catalogue.searches.hits, self.letter_lines, self.report_size, self.open_minutes)
        for reason in sorted(self.refusals):
            print(reason, self.refusals[reason])
        for line in self.ledger.statement() + self.best_customers(3) + self.last_letter:
            print(line)


def main():
    company = Company()
    for _ in range(DAYS):
        company.run_day()
    company.report()


main()
