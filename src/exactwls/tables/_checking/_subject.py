"""Which order statistics a file is about: by the user's word, and otherwise by its own."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from exactwls._core import ArgumentError, DataError, brief, check_n, check_scheme, check_shape
from exactwls.families import Family, get_family
from exactwls.tables._formats import VERSION_KEY, Document
from exactwls.tables._layouts import whole_in
from exactwls.tables._setting import Setting, read_setting


@dataclass(frozen=True)
class Subject:
    family: Family | None
    n: int | None
    setting: Setting

    @classmethod
    def of(cls, family: str | Family | None, n: int | None, setting: Setting) -> "Subject":
        """Removals tell n."""
        if (n := setting.n if n is None else n) is not None:
            n = check_scheme(check_n(n), setting.removals).n
        return cls(None if family is None else get_family(family), n, setting)

    def completed_by(
        self, document: Document, renamed: Mapping[str, str]
    ) -> tuple["Subject", list[str]]:
        """With what the file says and the user did not, and notes on where the two differ."""
        stated, notes = _stated(document, renamed), []
        if self.family and stated.family and stated.family != self.family:
            notes.append(f"The table says that it is for {stated.family.name}.")
        setting = replace(stated.setting, **self.setting.options)
        if setting != stated.setting and (
            VERSION_KEY in document.provenance or stated.setting.options
        ):
            own = str(stated.setting) or "Z in a complete sample"
            notes.append(f"The table says that it holds {own}.")
        if self.n and stated.n not in (None, self.n) and stated.setting.removals is None:
            raise ArgumentError(f"n is given as {self.n}, but the file says that it is {stated.n}")
        if (family := self.family or stated.family) and self.setting.shape is not None:
            check_shape(family, setting.shape, setting.removals)
        return Subject.of(family, self.n or stated.n, setting), notes


def _stated(document: Document, renamed: Mapping[str, str]) -> Subject:
    """A mapping of a name, even to nothing, sets aside what the file says of it."""
    ours = VERSION_KEY in document.provenance
    said = document.provenance if ours else document.constants
    said = {name: text.strip() for name, text in said.items() if renamed.get(name, name) == name}
    family = None
    with suppress(*() if ours else (ArgumentError,)):  # others may have other names for a family
        family = get_family(said["family"]) if said.get("family") else None
    n = whole_in(said["n"]) if "n" in said else None
    if "n" in said and not n:
        raise DataError(f"the file's n must be a whole number from 1; got {brief(said['n'])}")
    return Subject.of(family, n, read_setting(said))
