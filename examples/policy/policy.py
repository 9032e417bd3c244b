"""Who may do what to a document."""

import runtime


@runtime.rule
def roles():
    return runtime.data["members"].get(runtime.input["user"], [])


@runtime.rule
def is_owner():
    return runtime.input["document"]["owner"] == runtime.input["user"]


@runtime.rule
def is_granted():
    grants = runtime.data["grants"]
    return any(runtime.input["action"] in grants[role] for role in roles())


@runtime.rule
def allow():
    return "suspended" not in roles() and (is_owner() or is_granted())
