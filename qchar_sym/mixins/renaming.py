"""An argument has one name, and the name that it was released with keeps working."""

from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any, TypeVar, cast

Method = TypeVar("Method", bound=Callable[..., Any])


def released_as(**new_names: str) -> Callable[[Method], Method]:
    """Each keyword is a released name of an argument, and its value is the name now."""

    def decorated(method: Method) -> Method:
        @wraps(method)
        def wrapper(*arguments: Any, **options: Any) -> Any:
            return method(*arguments, **with_new_names(wrapper, options))

        vars(wrapper)["new_names"] = new_names
        return cast("Method", wrapper)

    return decorated


def with_new_names(method: Callable[..., Any], options: Mapping[str, Any]) -> dict[str, Any]:
    new_names = getattr(method, "new_names", {})
    for old, new in new_names.items():
        if old in options and new in options:
            raise TypeError(f"{old} is another name of the argument {new}; give only {new}")
    return {new_names.get(name, name): value for name, value in options.items()}
