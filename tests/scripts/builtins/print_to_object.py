class Collector:
    text = ""
    def write(self, text):
        self.text += text

sink = Collector()
print(1, [2], sep="-", file=sink)
print(repr(sink.text))
