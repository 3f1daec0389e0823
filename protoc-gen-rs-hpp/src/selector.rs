//! Patterns by which options choose packages, types and fields.

use rs_hpp::__tools::closest;
use rs_hpp::reflect::{File, Schema};

use crate::parse::is_built_in;
use crate::{Config, Error};

/// `.` for everything, a full name for that item and all inside it, or `*.` and the end of a name.
#[derive(Clone, Debug)]
pub(crate) struct Selector(String);

impl Selector {
    pub fn new(text: &str) -> Self {
        Self(text.trim().into())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn is_everything(&self) -> bool {
        self.0 == "."
    }

    /// Whether it explicitly names the package of the well-known types.
    pub fn names_google_protobuf(&self) -> bool {
        Self::new("google.protobuf").matches(self.0.trim_start_matches(['*', '.']))
    }

    /// Whether it is exactly this full name, and not a pattern or a scope around it.
    pub fn names(&self, full_name: &str) -> bool {
        self.0.strip_prefix('.').unwrap_or(&self.0) == full_name
    }

    pub fn matches(&self, full_name: &str) -> bool {
        if let Some(suffix) = self.0.strip_prefix("*.") {
            let scope = full_name.strip_suffix(suffix);
            return scope.is_some_and(|scope| scope.is_empty() || scope.ends_with('.'));
        }
        let rest = full_name.strip_prefix(self.0.strip_prefix('.').unwrap_or(&self.0));
        self.is_everything() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    }
}

pub(crate) fn any_matches(selectors: &[Selector], full_name: &str) -> bool {
    selectors.iter().any(|selector| selector.matches(full_name))
}

/// The value of the last selector that matches.
pub(crate) fn last_match(options: &[(Selector, String)], full_name: &str) -> Option<String> {
    options
        .iter()
        .rfind(|(selector, _)| selector.matches(full_name))
        .map(|(_, value)| value.clone())
}

/// Refuses a selector that matches nothing, since it is most likely misspelled. Those of `external`
/// are exempt: one list of them may serve many compilations.
pub(crate) fn check_all_match(config: &Config, schema: &Schema) -> Result<(), Error> {
    let lists = [
        &config.boxed,
        &config.encoded,
        &config.bytes,
        &config.compact_strings,
        &config.string_as_bytes,
        &config.drop_unknown_fields,
        &config.omit_unknown_fields,
        &config.known_enums,
    ];
    let attributes = |of_services: bool| {
        let all = config.attributes.iter();
        all.filter(move |it| it.target.is_of_service() == of_services).map(|it| &it.selector)
    };
    let with_serde_options = config.serde_options.iter().map(|(selector, _)| selector);
    check_each(
        lists.into_iter().flatten().chain(attributes(false)).chain(with_serde_options),
        "nothing",
        || selectable_names(schema),
    )?;
    // A selector of `redact` that has no effect would leave a secret in the output.
    check_each(config.redact.iter(), "no field to redact", || redactable_names(schema))?;
    let with_options = config.grpc_options.iter().map(|(selector, _)| selector);
    let of_methods = config.grpc_borrowing.iter().chain(&config.grpc_encoded).chain(with_options);
    check_each(of_methods.chain(attributes(true)), "nothing", || method_names(schema))
}

fn check_each<'s>(
    selectors: impl Iterator<Item = &'s Selector>,
    nothing: &str,
    list_names: impl Fn() -> Vec<String>,
) -> Result<(), Error> {
    let mut names = None;
    for selector in selectors.filter(|selector| !selector.is_everything()) {
        let names = names.get_or_insert_with(&list_names);
        if !names.iter().any(|name| selector.matches(name)) {
            let text = selector.as_str();
            let hint =
                closest(text, names).map(|(_, name)| format!("; the nearest name is `{name}`"));
            let hint = hint.unwrap_or_default();
            return Err(Error::new(format!("the selector `{text}` matches {nothing}{hint}")));
        }
    }
    Ok(())
}

fn method_names(schema: &Schema) -> Vec<String> {
    let mut names = Vec::new();
    for service in schema.files().flat_map(|file| file.services()) {
        names.push(service.full_name().into());
        names.extend(
            service.methods().map(|method| format!("{}.{}", service.full_name(), method.name())),
        );
    }
    names
}

/// The full names of the fields, extensions and oneofs that the option `redact` can select.
fn redactable_names(schema: &Schema) -> Vec<String> {
    let is_own = |file: File<'_>| !is_built_in(file.name());
    let extensions = schema.files().filter(|file| is_own(*file)).flat_map(File::extensions);
    let mut names: Vec<String> = extensions.map(|field| field.full_name()).collect();
    for message in schema.messages().filter(|ty| is_own(ty.file()) && !ty.is_map_entry()) {
        names.extend(message.fields().chain(message.extensions()).map(|field| field.full_name()));
        names.extend(message.oneofs().map(|it| format!("{}.{}", message.full_name(), it.name())));
    }
    names
}

fn selectable_names(schema: &Schema) -> Vec<String> {
    let mut names = Vec::new();
    for file in schema.files() {
        names.extend(Some(file.package().into()).filter(|name: &String| !name.is_empty()));
        names.extend(file.enums().map(|ty| ty.full_name().into()));
        names.extend(file.extensions().map(|field| field.full_name()));
    }
    for message in schema.messages().filter(|message| !message.is_map_entry()) {
        names.push(message.full_name().into());
        names.extend(message.enums().map(|ty| ty.full_name().into()));
        names.extend(message.fields().chain(message.extensions()).map(|field| field.full_name()));
        let struct_fields = message.oneofs().map(|oneof| oneof.name()).chain(["unknown_fields"]);
        names.extend(struct_fields.map(|name| format!("{}.{name}", message.full_name())));
    }
    names
}

#[cfg(test)]
mod tests {
    use super::Selector;

    #[test]
    fn matches_whole_segments() {
        for (selector, expected) in [
            (".", true),
            ("shop", true),
            (".shop.Order", true),
            ("shop.Order.id", true),
            ("*.id", true),
            ("*.shop.Order.id", true),
            ("", false),
            ("sho", false),
            ("Order", false),
            ("*.d", false),
            ("*.Order", false),
            ("shop.Order.id.x", false),
        ] {
            assert_eq!(Selector::new(selector).matches("shop.Order.id"), expected, "{selector}");
        }
    }
}
