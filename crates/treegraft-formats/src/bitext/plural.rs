//! Works out gettext's `Plural-Forms`, an expression in C, for the number one.

/// No language needs a longer expression, and this bounds the recursion.
const MAX_BYTES: usize = 1000;

/// The binary operators, the loosest first.
const LEVELS: [&str; 6] = ["||", "&&", "== !=", "<= >= < >", "+ -", "* / %"];

/// Which `msgstr[…]` is the singular, by a header such as `nplurals=2; plural=n != 1;`.
pub fn singular(plural_forms: &str) -> Option<u64> {
    let forms = plural_forms.replace(char::is_whitespace, "");
    let mut rest = forms.split(';').find_map(|part| part.strip_prefix("plural="))?;
    if rest.len() > MAX_BYTES {
        return None;
    }
    conditional(&mut rest).filter(|_| rest.is_empty())
}

fn take(rest: &mut &str, token: &str) -> bool {
    rest.strip_prefix(token).map(|after| *rest = after).is_some()
}

fn conditional(rest: &mut &str) -> Option<u64> {
    let test = binary(rest, 0)?;
    if !take(rest, "?") {
        return Some(test);
    }
    let yes = conditional(rest).filter(|_| take(rest, ":"))?;
    let no = conditional(rest)?;
    Some(if test != 0 { yes } else { no })
}

fn binary(rest: &mut &str, level: usize) -> Option<u64> {
    let Some(operators) = LEVELS.get(level) else { return operand(rest) };
    let mut left = binary(rest, level + 1)?;
    while let Some(operator) = operators.split(' ').find(|operator| take(rest, operator)) {
        let right = binary(rest, level + 1)?;
        left = match operator {
            "||" => (left != 0 || right != 0).into(),
            "&&" => (left != 0 && right != 0).into(),
            "==" => (left == right).into(),
            "!=" => (left != right).into(),
            "<=" => (left <= right).into(),
            ">=" => (left >= right).into(),
            "<" => (left < right).into(),
            ">" => (left > right).into(),
            "+" => left.wrapping_add(right),
            "-" => left.wrapping_sub(right),
            "*" => left.wrapping_mul(right),
            "/" => left.checked_div(right)?,
            _ => left.checked_rem(right)?,
        };
    }
    Some(left)
}

fn operand(rest: &mut &str) -> Option<u64> {
    if take(rest, "n") {
        Some(1)
    } else if take(rest, "!") {
        Some((operand(rest)? == 0).into())
    } else if take(rest, "(") {
        conditional(rest).filter(|_| take(rest, ")"))
    } else {
        let digits = &rest[..rest.bytes().take_while(u8::is_ascii_digit).count()];
        *rest = &rest[digits.len()..];
        digits.parse().ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_singular_is_the_form_for_one() {
        for (expression, form) in [
            ("0", Some(0)),
            ("(n != 1)", Some(0)),
            ("n==0 ? 0 : n==1 ? 1 : n%100>=3 && n%100<=10 ? 3 : 5", Some(1)),
            ("(n%100==1 ? 1 : n%100==2 ? 2 : n%100==3 || n%100==4 ? 3 : 0)", Some(1)),
            ("!(n > 1) + 2 * 3 - 8 / 4", Some(5)),
            ("EXPRESSION", None),
            ("n % 0", None),
            (&"(".repeat(MAX_BYTES), None),
        ] {
            assert_eq!(
                singular(&format!("nplurals=6; plural={expression};")),
                form,
                "{expression}"
            );
        }
    }
}
