//! Takes the prompts out of an output. The machine cannot tell one from an answer such as YES
//! before a read, so text that is an answer in any case stays.

use std::collections::HashSet;
use std::ffi::OsString;
use std::ops::Range;

use super::comparison::{lines, normalize, tokens};

/// The lines and the tokens of all expected outputs.
#[derive(Default)]
pub struct Answers {
    lines: HashSet<Box<[u8]>>,
    tokens: HashSet<Box<[u8]>>,
}

impl Answers {
    pub fn read(expected: &[OsString]) -> Answers {
        let mut answers = Answers::default();
        for text in expected.iter().flat_map(std::fs::read).map(|text| normalize(&text)) {
            answers.lines.extend(lines(&text).map(|line| line.trim_ascii().into()));
            answers.tokens.extend(tokens(&text).map(Into::into));
        }
        answers
    }

    /// Two readings of an output: an answer is made of expected tokens, or it is an expected line.
    pub fn without_prompts(&self, output: &[u8], prompts: &[Range<usize>]) -> [Vec<u8>; 2] {
        let has_only_answers =
            |text: &[u8]| !text.is_empty() && tokens(text).all(|token| self.tokens.contains(token));
        [
            without(output, prompts, has_only_answers),
            without(output, prompts, |text| self.lines.contains(text)),
        ]
    }
}

fn without(output: &[u8], prompts: &[Range<usize>], is_answer: impl Fn(&[u8]) -> bool) -> Vec<u8> {
    let (mut kept, mut done) = (Vec::new(), 0);
    for prompt in prompts {
        kept.extend(&output[done..prompt.start]);
        for line in lines(&output[prompt.clone()]) {
            let text = line.trim_ascii();
            let follows_answer = text.is_empty() && kept.last().is_some_and(|&last| last != b'\n');
            if follows_answer || is_answer(text) {
                kept.extend(line);
            }
        }
        done = prompt.end;
    }
    kept.extend(&output[done..]);
    kept
}
