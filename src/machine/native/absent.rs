//! Stands in for native code on other processors, and without the `native` feature.

use super::Interpreter;
use crate::machine::NativeCode;

pub struct Native;

impl Native {
    pub fn new(_: NativeCode) -> Native {
        Native
    }
}

impl Interpreter<'_> {
    pub(super) fn prepare_native(&mut self) {}

    pub(super) fn sample_now_and_then(&mut self) {}

    pub(super) fn sample(&mut self) {
        let Native = self.native;
    }
}
