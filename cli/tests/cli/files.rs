use std::fs;

use crate::run::*;

#[test]
fn only_a_run_that_succeeds_replaces_its_output() {
    let folder = Folder::new();
    let count = || fs::read_dir(folder.path("")).unwrap().count();
    for command in [&format!("convert {PERSON}"), "json fmt"] {
        let in_place = format!("{command} a.jsonl -o a.jsonl");
        folder.write("a.jsonl", "{ }\n{");
        let before = count();
        folder.run(&in_place, "").says(1, "a.jsonl");
        assert_eq!((folder.read("a.jsonl"), count()), (b"{ }\n{".into(), before));
        folder.write("a.jsonl", "{ }\n");
        folder.run(&in_place, "").bytes();
        assert_eq!((folder.read("a.jsonl"), count()), (b"{}\n".into(), before));
    }
    folder.run("json fmt missing.json", "").says(1, "cannot read missing.json");
    folder.run("json fmt -o missing/a.json", "1").says(1, "cannot write missing/a.json");
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new();
    let mode = |name| fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o777;
    folder.write("real", "old");
    fs::set_permissions(folder.path("real"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real", folder.path("link")).unwrap();
    folder.run("json fmt -o link", "1").bytes();
    assert!(folder.path("link").is_symlink());
    assert_eq!((folder.read("real"), mode("real")), (b"1\n".into(), 0o640));
    folder.run("json fmt -o new", "1").bytes();
    assert_eq!(mode("new"), mode("modern.proto"));
}

#[cfg(unix)]
#[test]
fn devices_are_written_directly() {
    let folder = Folder::new();
    assert_eq!(folder.run("json fmt -o /dev/stdout", "1").text(), "1\n");
    folder.write("log", "1\n");
    let log = fs::OpenOptions::new().append(true).open(folder.path("log")).unwrap();
    folder.write("in.json", "2");
    let status = folder.command("json fmt in.json -o /dev/stdout").stdout(log).status();
    assert!(status.unwrap().success());
    assert_eq!(folder.read("log"), b"1\n2\n");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    folder.write("a.json", ADA_JSON);
    folder.write("a.bin", ADA_BINARY);
    for command in [
        &format!("convert {PERSON} a.bin"),
        &format!("convert {PERSON} a.json --delimited --to binary"),
        &format!("json-schema {PERSON}"),
        "inspect a.bin",
        "json fmt a.json",
        "json get /id a.json",
        "completions bash",
    ] {
        let (_, closed) = std::io::pipe().unwrap();
        Run(folder.command(command).stdout(closed).output().unwrap()).bytes();
    }
}

#[test]
fn errors_hold_no_control_characters() {
    let run = Folder::new().run("json fmt \u{1b}[2J\u{9b}", "");
    run.says(1, "cannot read \\u001b[2J\\u009b");
    Folder::new().run("json fmt a b\u{9b}", "").says(2, "b\\u009b");
}
