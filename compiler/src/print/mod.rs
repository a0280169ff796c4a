pub(crate) mod assembly;
pub(crate) mod layout;
fn span_json(_: &crate::source::Source, _: crate::source::Span) -> serde_json::Value {
    serde_json::Value::Null
}
