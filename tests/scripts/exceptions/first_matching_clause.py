for error in (KeyError(1), IndexError(2), ValueError(3), TypeError(4), OSError(5)):
    try:
        raise error
    except KeyError:
        print("key")
    except LookupError as e:
        print("lookup", e)
    except (TypeError, ValueError) as e:
        print("either", e)
    except:
        print("anything")
