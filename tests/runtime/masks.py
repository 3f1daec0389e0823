"""Compares the cases that the program `masks` prints with Python protobuf's FieldMask.MergeMessage."""

import json
import sys

from google.protobuf import descriptor_pb2, descriptor_pool, field_mask_pb2, message_factory

FILES = ["modern.proto", "classic.proto", "edition.proto"]


def load(encoded):
    files = {file.name: file for file in descriptor_pb2.FileDescriptorSet.FromString(encoded).file}
    pool = descriptor_pool.DescriptorPool()

    def add(name):
        if file := files.pop(name, None):
            for dependency in file.dependency:
                add(dependency)
            pool.Add(file)

    for name in [name for name in files if name.split("/")[-1] in FILES]:
        add(name)
    return pool


def merge(paths, source, target):
    mask = field_mask_pb2.FieldMask(paths=paths)
    mask.MergeMessage(source, target, replace_message_field=True, replace_repeated_field=True)


def holder(message, path):
    """The message that holds the path's last field, or None if one on the way is not set."""
    for name in path.split(".")[:-1]:
        if not message.HasField(name):
            return None
        message = getattr(message, name)
    return message


def canonical(message):
    return message.SerializePartialToString(deterministic=True)


def main():
    pool = load(bytes.fromhex(json.loads(next(sys.stdin))))
    count = differing = 0
    for line in sys.stdin:
        case = json.loads(line)
        kind = message_factory.GetMessageClass(pool.FindMessageTypeByName(case["type"]))
        paths = case["paths"]

        def read(digits):
            return kind.FromString(bytes.fromhex(digits))

        source, applied, retained = read(case["source"]), read(case["target"]), kind()
        merge(paths, source, retained)
        merge(paths, source, applied)

        # The difference that docs/dynamic.md lists: Python skips a path whose parent the source lacks.
        before = canonical(applied)
        for path in paths:
            if holder(source, path) is None and (parent := holder(applied, path)) is not None:
                parent.ClearField(path.split(".")[-1])
        differing += before != canonical(applied)

        for verb, expected in ("applied", applied), ("retained", retained):
            for ours in map(read, case[verb]):
                if canonical(ours) != canonical(expected):
                    place = f"{case['type']}, seed {case['seed']}, {paths}"
                    sys.exit(f"masks: {place}: {verb}\n{ours}\nbut Python has\n{expected}")
        count += 1
    if not 0 < differing < count:
        sys.exit(f"masks: {count} cases, of which {differing} show the listed difference")
    print(f"masks: {count} cases agree with Python, {differing} of them after the listed difference")


main()
