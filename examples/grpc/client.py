"""Calls the example server from Python: `python client.py ADDRESS`. Needs grpcio-tools."""

import sys
from pathlib import Path

import grpc

sys.path.append(str(Path(__file__).parent / "proto"))
messages, services = grpc.protos_and_services("words.proto")


def texts(*contents):
    return (messages.Text(content=content) for content in contents)


def failure(call, request):
    try:
        call(request)
    except grpc.RpcError as error:
        return error.code(), error.details()
    raise AssertionError("the call succeeded")


with grpc.insecure_channel(sys.argv[1], options=[("grpc.enable_http_proxy", 0)]) as channel:
    words = services.WordsStub(channel)

    tally = words.Count(messages.Text(content="żółw " * 100_000 + "end"))
    assert dict(tally.counts) == {"żółw": 100_000, "end": 1}
    assert list(words.Split(messages.Text(content="a b"))) == list(texts("a", "b"))
    assert words.Join(texts("a", "", "b")).content == "a  b"
    assert list(words.Shout(texts("a", "ó"))) == list(texts("A", "Ó"))

    assert failure(words.Count, messages.Text())[0] == grpc.StatusCode.INVALID_ARGUMENT
    code, details = failure(channel.unary_unary("/words.Words/Count"), b"\x0a\x01\xff")
    assert code == grpc.StatusCode.INTERNAL and "words.Text: content:" in details, details

print("Python exchanged unary and streaming calls with the borrowing server.")
