//! Codes for what goes wrong while a program runs.

codes! {
    Error UNDEFINED = "undefined";
    Error NO_RESULT = "no-result";
    Error INDEX = "index";
    Error RANGE = "range";
    Error OVERFLOW = "overflow";
    Error DIVISION_BY_ZERO = "division-by-zero";
    Error DOMAIN = "domain";
    Error NO_CASE = "no-case";
    Error NIL_POINTER = "nil-pointer";
    Error DANGLING_POINTER = "dangling-pointer";
    Error IN_USE = "in-use";
    Error INACTIVE_VARIANT = "inactive-variant";
    Error FIXED_VARIANT = "fixed-variant";
    Error FILE_MODE = "file-mode";
    Error END_OF_FILE = "end-of-file";
    Error BAD_NUMBER = "bad-number";
    Error FIELD_WIDTH = "field-width";
    Error FILE_CONTENTS = "file-contents";
    Error FILE_ACCESS = "file-access";
    Error FORBIDDEN_PATH = "forbidden-path";
    Error BAD_FORMAT = "bad-format";
    Error ASSERTION = "assertion";
    Error ENDLESS_RECURSION = "endless-recursion";
    Error OUT_OF_MEMORY = "out-of-memory";
    Error STOPPED = "stopped";
    Error OUTPUT_LIMIT = "output-limit";
    Warning DECIMAL_COMMA = "decimal-comma";
    Warning INPUT_RAN_OUT = "input-ran-out";
    Warning EXIT_CODE = "exit-code";
}
