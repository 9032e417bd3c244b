import re
text = "é" * 40000 + "ab" * 6000 + "!"
print(re.search("a.*!", text).span(), re.search("(?:ab)+!", text).span(), re.search(r"[!?]", text).span())
print(re.match(r"(é{20000})\1(.*?)!", text).span(2), re.search("z", text))
