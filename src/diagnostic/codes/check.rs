//! Codes for mistakes of scope, type and form, and for the checker's warnings.

codes! {
    Error DISCIPLINE = "discipline";
    Error IMPORT_NOT_FOUND = "import-not-found";
    Error IMPORT_CYCLE = "import-cycle";
    Error NOT_A_MODULE = "not-a-module";
    Error NOT_A_PROGRAM = "not-a-program";
    Error CYCLE = "cycle";
    Error UNDECLARED = "undeclared";
    Error HIDDEN = "hidden";
    Error READ_ONLY = "read-only";
    Error DUPLICATE = "duplicate";
    Error USED_BEFORE_DECLARATION = "used-before-declaration";
    Error WRONG_KIND = "wrong-kind";
    Error PROGRAM_PARAMETER = "program-parameter";
    Error BAD_CONSTANT = "bad-constant";
    Error BAD_TYPE = "bad-type";
    Error TOO_LARGE = "too-large";
    Error CASE_LABEL = "case-label";
    Error TYPE_MISMATCH = "type-mismatch";
    Error SAME_SHAPE = "same-shape";
    Error BAD_OPERAND = "bad-operand";
    Error BAD_SELECTOR = "bad-selector";
    Error ARGUMENT_COUNT = "argument-count";
    Error BAD_ARGUMENT = "bad-argument";
    Error BAD_FORWARD = "bad-forward";
    Error BAD_RESULT = "bad-result";
    Error FOR_VARIABLE = "for-variable";
    Error BAD_LABEL = "bad-label";
    Error BAD_GOTO = "bad-goto";
    Warning MIXED_AND_OR = "mixed-and-or";
    Warning BITS_FOR_CONDITIONS = "bits-for-conditions";
    Warning MISLEADING_INDENTATION = "misleading-indentation";
    Warning READ_BEFORE_SET = "read-before-set";
    Warning RESULT_MAY_BE_MISSING = "result-may-be-missing";
    Warning ORDER_OF_EVALUATION = "order-of-evaluation";
    Warning NOT_AN_ASSIGNMENT = "not-an-assignment";
    Warning NOT_A_DIVISION = "not-a-division";
    Warning CONSTANT_WIDTH = "constant-width";
    Warning LOOP_NEVER_RUNS = "loop-never-runs";
    Warning PRODUCT_FROM_ZERO = "product-from-zero";
    Warning NEVER_EQUAL = "never-equal";
    Warning TEXT_IS_CUT = "text-is-cut";
    Warning CONSTANT_RANGE = "constant-range";
    Warning NEEDS_MODE = "needs-mode";
    Advice UNUSED = "unused";
}
