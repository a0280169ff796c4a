//! The frame of both explorer pages: markup, style, script and data in, one HTML file out.
//!
//! The user's text reaches a page only as JSON, and the scripts insert it only as text.

use crate::draw::escape_markup;

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");

/// The parts of a page that needs no server and no network.
pub struct Page<'a> {
    /// The title, as plain text.
    pub title: &'a str,
    /// The markup inside `<body>`.
    pub body: &'a str,
    /// CSS that follows the shared style.
    pub style: &'a str,
    /// JavaScript that follows the shared script. It finds the data in the constant `DATA`.
    pub script: &'a str,
    /// A JSON value.
    pub data: &'a str,
}

impl Page<'_> {
    /// The whole file.
    pub fn html(&self) -> String {
        let Self { body, style, script, .. } = self;
        let title = escape_markup(self.title);
        // JSON has `<` only in strings. There, `</script>` or `<!--` would end or derail the element.
        let data = self.data.replace('<', "\\u003c");
        format!(
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{STYLE}
{style}</style>
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
{body}<script type="application/json" id="data">{data}</script>
<script>
{SCRIPT}
{script}</script>
</body>
</html>
"#
        )
    }
}
