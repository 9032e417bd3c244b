import re
for pattern, text in [
    (r"a.c|x+", "abc a\nc xx"),
    (r"\d{2,3}?|\s\S", "12345 x"),
    (r"[^\W\d]+", "naïve_1 ٣x"),
    (r"[]a-c\-]+|\x41\101\u00e9", "]b-d AAé"),
    (r"<.*?>|\(.*\)", "<a><b> (c) (d)"),
    (r"\b(\w+) \1\b", "the the then é é"),
    (r"(?<=\$)\d+(?!\d|%)|(?<!\w)x(?=y)", "$12 $34% xy axy"),
    (r"(<)?\w(?(1)>|!)", "<a> b! <c!"),
    (r"(?>a+)a|b++b|(?:cd)*+c", "aaa bbb cdcdc"),
    (r"(a|ab)(c|bcd){1,2}?$", "abcd"),
    (r"(a*)*b|(x?)+y", "aab y"),
    (r"a{,}b{x}(?#comment)", "aab{x}"),
    (r"|a", "aa"),
]:
    print(re.findall(pattern, text))
