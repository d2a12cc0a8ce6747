//! Codes for mistakes found while a file is read and parsed.

codes! {
    Error SYNTAX = "syntax";
    Error BINARY_FILE = "binary-file";
    Error SOURCE_TOO_LARGE = "source-too-large";
    Error NESTING_TOO_DEEP = "nesting-too-deep";
    Warning LEGACY_ENCODING = "legacy-encoding";
}
