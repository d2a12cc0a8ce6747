//! Codes for what `translate` and `from-pascal` cannot carry over.

codes! {
    Error NOT_TRANSLATABLE = "not-translatable";
    Warning TRANSLATION_DIFFERS = "translation-differs";
    Error NOT_CONVERTIBLE = "not-convertible";
}
