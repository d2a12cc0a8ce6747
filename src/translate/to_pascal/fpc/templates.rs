//! `sort` and `exchange` as procedures of the block that calls them. There they can name its types
//! and its functions, and Free Pascal needs neither generics nor a procedural value.

use rustc_hash::FxHashMap;

use crate::library::Builtin;
use crate::model::{SymbolId, TypeId};
use crate::source::Span;
use crate::syntax::ast::{Block, Designator, Ident};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::Context;
use crate::translate::helpers::{sections, words};

const TEMPLATES: &str = include_str!("templates.txt");
const BY_FUNCTION: &str = "IsBefore(items[right], items[left])";
const BY_OPERATOR: &str = "(items[right] < items[left])";
/// The templates' own variables, and what they need of the library. Neither may hide a name of the program's.
const LOCALS: [&str; 12] =
    ["x", "y", "spare", "list", "items", "merged", "width", "k", "left", "middle", "right", "stop"];
const PREDECLARED: [&str; 4] = ["setlength", "length", "high", "longint"];

/// A template, with the names that stand for some of its words.
pub struct Instance {
    template: &'static str,
    compares_by_operator: bool,
    names: FxHashMap<&'static str, Ident>,
}

/// The instances that end the declarations of each block, by its span.
pub type Instances = FxHashMap<Span, Vec<Instance>>;

impl Instance {
    pub fn text<'s>(&self, spell: impl Fn(&Ident) -> Option<&'s str>) -> String {
        let (_, text) =
            sections(TEMPLATES).find(|&(name, _)| name == self.template).expect("it exists");
        let text = text.replace(
            BY_FUNCTION,
            if self.compares_by_operator { BY_OPERATOR } else { BY_FUNCTION },
        );
        let given = |word: &str| spell(self.names.get(word)?);

        // A local needs a name of its own only where it would hide the type or the function.
        let is_needed = |word: &str| {
            ["T", "IsBefore"]
                .iter()
                .filter_map(|name| given(name))
                .any(|name| name.eq_ignore_ascii_case(word))
        };
        let spelled = |word| {
            if LOCALS.contains(&word) && is_needed(word) {
                format!("{word}_")
            } else {
                given(word).unwrap_or(word).to_owned()
            }
        };
        words(&text).map(spelled).collect()
    }
}

pub fn instantiate(cx: &mut Context, blocks: &mut [Block]) -> Instances {
    let mut pass = Templates {
        cx,
        block: Span::default(),
        made: FxHashMap::default(),
        instances: Instances::default(),
    };
    super::run(&mut pass, blocks);
    pass.instances
}

struct Templates<'t, 'a> {
    cx: &'t mut Context<'a>,
    block: Span,
    /// The name of each instance, by its block, template, type and function.
    made: FxHashMap<(Span, &'static str, TypeId, Option<SymbolId>), Ident>,
    instances: Instances,
}

impl Templates<'_, '_> {
    fn instance(
        &mut self,
        template: &'static str,
        ty: TypeId,
        function: Option<Ident>,
    ) -> Option<Ident> {
        let cx = &mut *self.cx;
        let key = (self.block, template, ty, function.and_then(|name| cx.symbol(&name)));
        if let Some(&name) = self.made.get(&key) {
            return Some(name);
        }
        let (ty, name) = (cx.type_name(ty)?, cx.fresh(template));
        let mut names = FxHashMap::from_iter([("T", ty), (template, name)]);
        names.extend(function.map(|function| ("IsBefore", function)));
        names.extend(PREDECLARED.map(|word| (word, cx.predeclared(word))));
        let instance = Instance { template, compares_by_operator: function.is_none(), names };
        self.instances.entry(self.block).or_default().push(instance);
        self.made.insert(key, name);
        Some(name)
    }
}

impl VisitorMut for Templates<'_, '_> {
    fn block(&mut self, block: &mut Block) {
        let outer = std::mem::replace(&mut self.block, block.span);
        walk_mut::block(self, block);
        self.block = outer;
    }

    fn designator(&mut self, node: &mut Designator) {
        walk_mut::designator(self, node);
        let (Some(routine @ (Builtin::Sort | Builtin::Exchange)), span) =
            (self.cx.builtin(node), node.span)
        else {
            return;
        };
        let Some(arguments) = node.arguments_mut() else { return };
        let ty = self.cx.type_of(&arguments[0].value);
        let name = if routine == Builtin::Exchange {
            self.instance("SwapValues", ty, None)
        } else {
            let function =
                arguments.drain(1..).find_map(|given| Some(given.value.as_designator()?.name));
            self.instance("MergeSort", self.cx.model.element(ty).unwrap_or(ty), function)
        };
        match name {
            Some(name) => node.name = name,
            None => {
                let text = format!(
                    "in Pascal, `{}` needs a name for the type that it works on",
                    routine.name()
                );
                self.cx.refuse(span, text, "declare that type under a name, and use the name");
            }
        }
    }
}
