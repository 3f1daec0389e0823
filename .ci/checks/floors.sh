#!/usr/bin/env bash
# Each top-level module of the runtime imports only from its own floor and those below it, apart from
# the two ways up. Only those make two modules import each other.
set -euo pipefail
source .ci/common.sh

require "the floors of the runtime" python3
python3 - <<'PYTHON'
import pathlib, re, sys

FLOORS = [
    "ground wire",
    "storage json_form",
    "typed",
    "reflection",
    "transcode text_format dynamic",
    "any binary field_mask json manual prost reflect serde text tonic tools well_known writable",
]
# The one file that may import from above, and the two modules that it may name.
UPWARD = "typed/upward.rs"
WAYS_UP = {"reflection": "a typed message names its Schema", "transcode": "Any and extensions in JSON"}

source = pathlib.Path("codec/src")
floor = {module: level for level, modules in enumerate(FLOORS, 1) for module in modules.split()}

def code(path):
    """The file without comments and the unit tests at its end."""
    return re.sub(r"//.*", "", path.read_text()).split("#[cfg(test)]\nmod tests")[0]

def first_names(text):
    """The first name of the path, or of each path in the group, that `text` starts with."""
    if not text.startswith("{"):
        return re.findall(r"^\w+", text)
    names, depth = [], 0
    for before, token in zip(tokens := re.findall(r"\w+|[{},]", text), tokens[1:]):
        depth += (before == "{") - (before == "}")
        if depth == 0:
            break
        if depth == 1 and before in "{," and token not in "{},":
            names.append(token)
    return names

# What the crate's root exports stands for the module that it comes from.
root = code(source / "lib.rs")
homes = {name: {name} for name in floor}
for module, names in re.findall(r"^pub use (\w+)::(?:\w+::)*(.*?);", root, re.M | re.S):
    homes.update({name: {module} for name in re.findall(r"\w+", names) if name not in floor})
for name, body in re.findall(r"^pub mod (\w+) \{(.*?)^\}", root, re.M | re.S):
    homes.setdefault(name, set(re.findall(r"crate::(\w+)", body)))
homes["__tools"] = {"tools"}

faults, imports = [], set()
for path in sorted(source.rglob("*.rs")):
    file = path.relative_to(source)
    module = file.parts[0].removesuffix(".rs")
    # Generated code and the macros are written for other crates, so they use public paths.
    if module == "lib" or "generated" in file.parts:
        continue
    if module not in floor:
        faults.append(f"{file}: `{module}` is on no floor")
        continue
    text = code(path)
    levels = len(file.parts) - (file.name == "mod.rs")
    for found in re.finditer(rf"(?<![$\w:])(crate::|rs_hpp::|(super::){{{levels}}})", text):
        for name in first_names(text[found.end():]):
            for target in homes.get(name, set()) & floor.keys() - {module}:
                if str(file) == UPWARD and target in WAYS_UP:
                    continue
                imports.add((module, target))
                if floor[target] > floor[module]:
                    faults.append(f"{file}: floor {floor[module]} imports `{name}` from floor {floor[target]}")

faults += [f"`{a}` and `{b}` import each other" for a, b in sorted(imports) if a < b and (b, a) in imports]
if faults:
    sys.exit("\n".join(f"floors: {fault}" for fault in dict.fromkeys(faults)))
for target, reason in WAYS_UP.items():
    print(f"floors: {UPWARD} goes up to `{target}`: {reason}")
PYTHON
