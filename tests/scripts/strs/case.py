for text in ["hello wORLD it's", "Straße", "ΟΔΟΣ ΣΑΣ. Σ", "ǆemal", "İı", "ﬁn", "x1y", ""]:
    print([text.lower(), text.upper(), text.title(), text.capitalize(), text.swapcase(), text.casefold()])
