//! Holding a translation to the English. The build runs this.

use std::collections::{BTreeMap, BTreeSet};

use fluent_syntax::{
    ast::{Entry, Expression, InlineExpression, Pattern, PatternElement},
    parser,
};

/// For each message: its variables as `$name`, the messages that it quotes, and its tags.
pub type Needs = BTreeMap<String, BTreeSet<String>>;

pub fn needs_of(source: &str) -> Result<Needs, String> {
    let resource = parser::parse(source).map_err(|(_, errors)| {
        let line = |at: usize| source.bytes().take(at).filter(|byte| *byte == b'\n').count() + 1;
        let each = errors.iter().map(|error| format!("line {}: {error}", line(error.pos.start)));
        Vec::from_iter(each).join("; ")
    })?;
    let mut all = Needs::new();
    for entry in resource.body {
        let Entry::Message(message) = entry else { continue };
        let (id, mut needs) = (message.id.name, BTreeSet::new());
        gather(&message.value.ok_or_else(|| format!("{id} has no text"))?, &mut needs);
        if all.insert(id.to_owned(), needs).is_some() {
            return Err(format!("{id} is there twice"));
        }
    }
    Ok(all)
}

pub fn faults(english: &Needs, source: &str) -> Vec<String> {
    let own = match needs_of(source) {
        Ok(own) => own,
        Err(fault) => return vec![fault],
    };
    let fault = |id: &String| match (english.get(id), own.get(id)) {
        (Some(wanted), Some(found)) if wanted != found => {
            Some(format!("{id} has {found:?} where English has {wanted:?}"))
        }
        (_, None) => Some(format!("{id} is missing")),
        (None, _) => Some(format!("{id} is not in English")),
        (_, Some(found)) => {
            let mut quoted = found.iter().filter(|need| !need.starts_with(['$', '<']));
            let wrong = quoted.find(|it| own.get(*it).is_none_or(|needs| !needs.is_empty()))?;
            Some(format!("{id} quotes {wrong}, which is no plain message"))
        }
    };
    BTreeSet::from_iter(english.keys().chain(own.keys())).into_iter().filter_map(fault).collect()
}

fn gather(pattern: &Pattern<&str>, needs: &mut BTreeSet<String>) {
    for element in &pattern.elements {
        match element {
            PatternElement::TextElement { value } => {
                let tags = value.split('<').skip(1).flat_map(|rest| rest.split('>').next());
                needs.extend(tags.map(|tag| format!("<{tag}>")));
            }
            PatternElement::Placeable { expression: Expression::Inline(inline) } => {
                needs.insert(need_of(inline));
            }
            PatternElement::Placeable { expression: Expression::Select { selector, variants } } => {
                needs.insert(need_of(selector));
                variants.iter().for_each(|variant| gather(&variant.value, needs));
            }
        }
    }
}

fn need_of(inline: &InlineExpression<&str>) -> String {
    match inline {
        InlineExpression::VariableReference { id } => format!("${}", id.name),
        InlineExpression::MessageReference { id, attribute: None } => id.name.to_owned(),
        other => format!("{other:?}"),
    }
}
