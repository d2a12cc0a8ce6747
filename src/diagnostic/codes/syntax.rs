//! Codes for mistakes found while a file is read and parsed.

codes! {
    Error SYNTAX = "syntax";
    Error UNCLOSED = "unclosed";
    Error FOREIGN_SYNTAX = "foreign-syntax";
    Error NOT_ISO = "not-iso";
    Warning READ_AS_FPC = "read-as-fpc";
    Error LEFT_OUT = "left-out";
    Error DIRECTIVE = "directive";
    Error MISPLACED = "misplaced";
    Error PARAMETER_MODE = "parameter-mode";
    Error RESERVED_WORD = "reserved-word";
    Warning COMMENT_IN_COMMENT = "comment-in-comment";
    Warning FREE_NOT_FIRST = "free-not-first";
    Error BINARY_FILE = "binary-file";
    Error SOURCE_TOO_LARGE = "source-too-large";
    Error NESTING_TOO_DEEP = "nesting-too-deep";
    Warning LEGACY_ENCODING = "legacy-encoding";
}
