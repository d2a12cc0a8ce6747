//! Random numbers, in the sequence that Free Pascal gives for each `randseed`.

use rand_mt::Mt;

use super::{Answer, Call};
use crate::extended::Extended;
use crate::library::Global;
use crate::machine::fault::Fault;
use crate::model::TypeId;

#[derive(Default)]
pub struct Generator {
    twister: Option<Box<Mt>>,
    /// What `randseed` holds until the program changes it, which starts a new sequence.
    seed: u32,
}

impl Generator {
    fn next(&mut self) -> u32 {
        let twister = self.twister.get_or_insert_with(|| {
            // Inverting the seed is what lets the same seed, given again, be noticed.
            self.seed = !self.seed;
            Box::new(Mt::new(!self.seed))
        });
        twister.next_u32()
    }

    fn fraction(&mut self) -> f64 {
        f64::from(self.next()) / 2f64.powi(32)
    }

    fn below(&mut self, limit: i64, is_wide: bool) -> i64 {
        let low = i64::from(self.next());
        if !is_wide {
            return low.wrapping_mul(limit + i64::from(limit < 0)) >> 32;
        }
        ((i64::from(self.next()) << 32 | low) & i64::MAX).checked_rem(limit).unwrap_or(0)
    }

    /// By Marsaglia's polar method.
    pub fn normal(&mut self) -> Extended {
        loop {
            let [u, v] = [(); 2].map(|()| Extended::from(2.0 * self.fraction() - 1.0));
            let square = u * u + v * v;
            if square < Extended::ONE && square > Extended::ZERO {
                return (square.ln() * -2.0 / square).sqrt() * u;
            }
        }
    }
}

/// Draws from the sequence of the present `randseed`.
pub fn draw<T>(call: &mut Call, draw: impl FnOnce(&mut Generator) -> T) -> Result<T, Fault> {
    let (generator, values) = (&mut call.state.generator, &mut call.runtime.values);
    if let Some(seed) =
        values.global(Global::RandSeed).filter(|&seed| seed != i64::from(generator.seed))
    {
        *generator = Generator { twister: None, seed: seed as u32 };
    }
    let drawn = draw(generator);
    values.set_global(Global::RandSeed, generator.seed.into()).map(|()| drawn)
}

pub fn randomize(call: &mut Call) -> Result<(), Fault> {
    let seed = call.host().platform.random_seed();
    draw(call, |generator| *generator = Generator { twister: None, seed })
}

pub fn random(call: &mut Call) -> Result<Answer, Fault> {
    if call.count() == 0 {
        return draw(call, |generator| generator.fraction().into());
    }
    let (limit, is_wide) = (call.integer(0), call.ty(0) == TypeId::INT64);
    draw(call, |generator| generator.below(limit, is_wide).into())
}

pub fn within_range(call: &mut Call) -> Result<i64, Fault> {
    let (a, b) = (call.integer(0), call.integer(1));
    let span = i64::try_from(a.abs_diff(b)).map_err(|_| Fault::Overflow)?;
    draw(call, |generator| a.min(b) + generator.below(span, true))
}
