//! Which fields the option `encoded` chooses.

mod common;

use common::Project;
use protoc_gen_rs_hpp::Config;

const SCHEMA: &str = r#"syntax = "proto2";
package p;
message Leaf { optional int32 id = 1; extensions 9; }
message Tree {
  optional Leaf leaf = 1;
  optional Leaf idle = 2 [lazy = true];
  map<string, Leaf> leaves = 3;
  repeated Forest forests = 4;
  optional group Part = 5 {}
}
message Forest { map<string, Tree> trees = 1; }
extend Leaf { optional Tree tree = 9; }
"#;

/// The names of the encoded fields.
fn chosen(selector: &str) -> Result<Vec<String>, String> {
    let tree = Project::new(SCHEMA).compile(Config::new().boxed(".").encoded(selector))?;
    let code = &tree["owning/main.rs"];
    assert!(
        code.contains("needs_feature! { bytes for encoded }") && !code.contains("Box<::rs_hpp")
    );
    let fields = code.lines().filter(|line| line.contains("owning::Encoded<"));
    Ok(fields
        .filter_map(|line| Some(line.trim().strip_prefix("pub ")?.split(':').next()?.into()))
        .collect())
}

#[test]
fn a_wider_selector_passes_over_what_cannot_stay_encoded() {
    for selector in [".", "p", ".p.Tree"] {
        assert_eq!(chosen(selector).unwrap(), ["leaf", "idle", "leaves"]);
    }
    assert_eq!(chosen("*.leaf").unwrap(), ["leaf"]);
}

#[test]
fn a_selector_must_choose_a_field() {
    for (selector, cause) in [
        ("p.Tree.forests", "cannot stay encoded: it leads back to its own message"),
        (".p.Forest.trees", "cannot stay encoded: it leads back to its own message"),
        ("p.Tree.part", "it is a group"),
        ("p.tree", "it is an extension"),
        ("p.Leaf.id", "it does not hold a message"),
        ("p.Leaf", "chooses no field"),
        ("*.forests", "chooses no field; it passes over p.Tree.forests"),
        ("p.Tree.lief", "the nearest name is `p.Tree.leaf`"),
    ] {
        let error = chosen(selector).unwrap_err();
        assert!(error.contains(cause), "{selector}: {error}");
    }
}
