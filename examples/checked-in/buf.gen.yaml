version: v2
plugins:
  - local: protoc-gen-rs-hpp
    out: src/pb
    opt: mode=both
    # One run sees every file, and so writes one root module for them all.
    strategy: all
