//! The external names of a scanner, in which the option `prefix` replaces `yy`.

/// All that the linker sees of a scanner; and the last two, which flex renames as well.
const EXTERNAL: &str = "yylex yywrap yytext yyleng yylineno yyin yyout yy_flex_debug yyrestart yylex_destroy \
    yy_create_buffer yy_scan_string yy_scan_bytes yy_scan_buffer yy_switch_to_buffer yypush_buffer_state \
    yypop_buffer_state yy_flush_buffer yy_delete_buffer yyget_text yyget_leng yyget_lineno yyget_in yyget_out \
    yyget_debug yyset_lineno yyset_in yyset_out yyset_debug yyalloc yyrealloc yyfree yy_init_buffer \
    yy_load_buffer_state";
const HEADER_MACROS: [&str; 2] = ["yyHEADER_H", "yyIN_HEADER"];

pub(super) fn external() -> impl Iterator<Item = &'static str> {
    EXTERNAL.split(' ')
}

/// A line of the driver with its external names renamed.
pub(super) fn with_prefix(line: &str, prefix: &str) -> String {
    let ends_word = |character: char| !character.is_ascii_alphanumeric() && character != '_';
    let pieces = line.split_inclusive(ends_word).map(|piece| {
        let word = piece.trim_end_matches(ends_word);
        if external().chain(HEADER_MACROS).any(|name| name == word) {
            piece.replacen("yy", prefix, 1)
        } else {
            piece.to_owned()
        }
    });
    pieces.collect()
}
