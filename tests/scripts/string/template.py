from string import Template


def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


template = Template("$who owes $$${amount}0 to $who.")
print(template.substitute({"who": "x", "amount": 1}, who="Ada"), template.safe_substitute(amount=2))
print(template.get_identifiers(), template.is_valid(), Template("$1 ${a").safe_substitute(a=1), Template("$").is_valid())


class Percent(Template):
    delimiter = "%"


print(Percent("%a $a %%").substitute(a=1))
attempt(lambda: template.substitute(who=1))
attempt(lambda: Template("ok\n  $!").substitute())
