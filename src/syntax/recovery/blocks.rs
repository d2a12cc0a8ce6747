//! Pairs the words and braces that open and close blocks, by counting alone.

use std::ops::Range;

use super::token_list::TokenList;

/// The token that closes what a token opens, if it opens a block. `open` is what is open so far.
pub fn closer_for(tokens: &TokenList, at: usize, open: &[usize]) -> Option<&'static str> {
    let is_variant_part = || open.last().is_some_and(|&outer| tokens.is(outer, "record"));
    let pairs: &[(&str, &str)] = match tokens.is_ratpas() {
        true => &[("{", "}"), ("module", "export"), ("record", "end")],
        false => &[
            ("begin", "end"),
            ("case", "end"),
            ("record", "end"),
            ("repeat", "until"),
            ("initialization", "end"),
        ],
    };
    let (opener, closer) = *pairs.iter().find(|(opener, _)| tokens.is(at, opener))?;
    let is_name = opener == "initialization" && !tokens.is(0, "unit");
    (!is_name && (opener != "case" || !is_variant_part())).then_some(closer)
}

/// The words that may open or close a block, within a range of positions.
fn block_words<'t>(tokens: &'t TokenList, range: Range<usize>) -> impl Iterator<Item = usize> + 't {
    let all = tokens.block_words();
    let from_start = &all[all.partition_point(|&at| at < range.start)..];
    from_start.iter().copied().take_while(move |&at| at < range.end)
}

pub fn is_closer(tokens: &TokenList, at: usize) -> bool {
    tokens.is_any(at, if tokens.is_ratpas() { &["}", "end", "export"] } else { &["end", "until"] })
}

/// The blocks before a position.
pub struct Blocks {
    pub open: Vec<usize>,
    /// Each opener with its closer, in order of closing.
    pub closed: Vec<(usize, usize)>,
    /// How many closers have had nothing to close.
    pub strays: isize,
}

pub fn blocks_before(tokens: &TokenList, end: usize) -> Blocks {
    let (mut open, mut closed, mut strays) = (Vec::new(), Vec::new(), 0);
    for at in block_words(tokens, 0..end) {
        if closer_for(tokens, at, &open).is_some() {
            open.push(at);
        } else if is_closer(tokens, at) {
            strays += isize::from(open.is_empty());
            closed.extend(open.pop().map(|opener| (opener, at)));
        }
    }
    Blocks { open, closed, strays }
}

/// Whether the given word opens the innermost block around a position.
pub fn is_directly_in(tokens: &TokenList, at: usize, word: &str) -> bool {
    blocks_before(tokens, at).open.last().is_some_and(|&opener| tokens.is(opener, word))
}

/// The position of the token that closes a block.
pub fn end_of_block(tokens: &TokenList, opener: usize) -> Option<usize> {
    let mut open = vec![opener];
    block_words(tokens, opener + 1..tokens.len()).find(|&at| {
        if closer_for(tokens, at, &open).is_some() {
            open.push(at);
        } else if is_closer(tokens, at) {
            open.pop();
        }
        open.is_empty()
    })
}

/// How many more openers than closers the file has, up to its last `end.`.
pub fn surplus(tokens: &TokenList) -> isize {
    let last = tokens.last_end().filter(|_| !tokens.is_ratpas()).unwrap_or(tokens.len());
    let Blocks { open, strays, .. } = blocks_before(tokens, last + 1);
    // A unit without statements of its own ends with an `end` that nothing opens.
    open.len() as isize - (strays - isize::from(tokens.is(0, "unit"))).max(0)
}
