//! The pieces of a picture, which refer to one another by number.

use serde_json::{Value as Json, json};

#[derive(PartialEq)]
pub enum Part {
    /// The frames, how many more are left out, the display's frames, and the heap.
    Root {
        frames: Vec<usize>,
        folded: usize,
        display: Vec<Option<usize>>,
        heap: Vec<usize>,
    },
    Frame {
        name: String,
        variables: Vec<(String, usize)>,
    },
    Text(String),
    /// A string as it is quoted, and its first letters with their indices.
    Letters(String, Vec<(usize, char)>),
    /// A word such as `nil`, which is not a value of the user's.
    Word(&'static str),
    Pointer(usize),
    /// A `var` parameter. Its argument is shown in place if it is not shown elsewhere.
    Reference(usize),
    /// The fields, and the names of those that can point to a record of the same type.
    Record(Vec<(String, usize)>, Vec<String>),
    /// What each of many elements in a row holds.
    Run(String),
    /// The elements with their indices, and how many more there are.
    Array(Vec<(String, usize)>, usize),
}

impl Part {
    pub fn json(&self) -> Json {
        match self {
            Part::Root { frames, folded, display, heap } => {
                json!({ "frames": frames, "folded": folded, "display": display, "heap": heap })
            }
            Part::Frame { name, variables } => json!({ "name": name, "fields": variables }),
            Part::Text(text) => json!({ "text": text }),
            Part::Letters(text, letters) => json!({ "text": text, "letters": letters }),
            Part::Word(word) => json!({ "word": word }),
            Part::Pointer(target) => json!({ "pointer": target }),
            Part::Reference(target) => json!({ "reference": target }),
            Part::Record(fields, links) => json!({ "fields": fields, "links": links }),
            Part::Run(each) => json!({ "run": each }),
            Part::Array(elements, more) => json!({ "elements": elements, "more": more }),
        }
    }
}
