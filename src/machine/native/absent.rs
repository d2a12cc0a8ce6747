//! Stands in for native code on other processors, and without the `native` feature.

use crate::machine::fault::Stop;
use crate::machine::host::NativeCode;
use crate::machine::interpreter::Interpreter;
use crate::machine::interpreter::dispatch::Yield;

pub struct Jit<'a> {
    pub vm: Interpreter<'a>,
}

impl<'a> Jit<'a> {
    pub fn new(vm: Interpreter<'a>, _: NativeCode) -> Box<Jit<'a>> {
        Box::new(Jit { vm })
    }

    pub fn leaves_compiler_busy(&mut self) -> bool {
        false
    }

    pub fn run(&mut self, fuel: isize) -> Result<(), Stop> {
        self.vm.fuel = fuel;
        if let Yield::Stop(stop) = self.vm.run(false) { Err(stop) } else { Ok(()) }
    }
}
