//! `formatfloat`: a real laid out after a picture such as `#,##0.00`.

use super::reals::write_exponent;
use super::{Decimal, Precision, Style, styled};
use crate::extended::Extended;

const MAX_DIGITS: i64 = 18;

/// A piece of a picture.
enum Piece {
    /// `0`, or `#` if it is optional.
    Digit {
        is_optional: bool,
    },
    Point,
    Thousands,
    Exponent {
        letter: u8,
        shows_plus: bool,
        digits: i64,
    },
    Literal(u8),
}

/// Semicolons part the pictures for positive numbers, negative numbers and zero.
pub fn format_float(pattern: &[u8], value: Extended) -> Vec<u8> {
    let pictures = parse(pattern);
    let wanted = [value > Extended::ZERO, value < Extended::ZERO, true]
        .iter()
        .position(|&fits| fits)
        .unwrap_or(0);
    let chosen = if wanted < pictures.len() { wanted } else { 0 };
    lay_out(&pictures[chosen], value, chosen == 0)
        .unwrap_or_else(|| styled(value, Precision::Extended, Style::General, 15, 0))
}

fn parse(pattern: &[u8]) -> Vec<Vec<Piece>> {
    let (mut pictures, mut pieces) = (Vec::new(), Vec::new());
    let mut bytes = pattern.iter().copied().peekable();
    while let Some(byte) = bytes.next() {
        match byte {
            b';' => pictures.push(std::mem::take(&mut pieces)),
            b'"' | b'\'' => {
                pieces.extend(bytes.by_ref().take_while(|&b| b != byte).map(Piece::Literal))
            }
            b'0' | b'#' => pieces.push(Piece::Digit { is_optional: byte == b'#' }),
            b'.' => pieces.push(Piece::Point),
            b',' => pieces.push(Piece::Thousands),
            b'e' | b'E' if let Some(sign) = bytes.next_if(|next| b"+-".contains(next)) => {
                let digits = std::iter::from_fn(|| bytes.next_if_eq(&b'0')).count().min(4) as i64;
                pieces.push(Piece::Exponent { letter: byte, shows_plus: sign == b'+', digits });
            }
            _ => pieces.push(Piece::Literal(byte)),
        }
    }
    pictures.push(pieces);
    pictures
}

/// How many digits a picture has on each side of its point, and how many of those must show.
#[derive(Default)]
struct Measures {
    whole: i64,
    required_whole: i64,
    places: i64,
    required_places: i64,
    has_thousands: bool,
    has_exponent: bool,
}

fn measure(picture: &[Piece]) -> Measures {
    let (mut measures, mut is_past_point) = (Measures::default(), false);
    for piece in picture {
        match *piece {
            Piece::Digit { is_optional } if is_past_point => {
                measures.places += 1;
                measures.required_places =
                    if is_optional { measures.required_places } else { measures.places };
            }
            Piece::Digit { is_optional } => {
                measures.whole += 1;
                measures.required_whole += i64::from(!is_optional || measures.required_whole > 0);
            }
            Piece::Point => is_past_point = true,
            Piece::Thousands => measures.has_thousands = true,
            Piece::Exponent { .. } => measures.has_exponent = true,
            Piece::Literal(_) => {}
        }
    }
    measures
}

fn rounded(value: Extended, measures: &Measures) -> Decimal {
    let mut decimal = Precision::Extended.decimal(value);
    decimal.round_near_ties(MAX_DIGITS - 1);
    decimal.round(
        measures.places + if measures.has_exponent { measures.whole } else { decimal.point },
    );
    decimal.trim_zeros();
    if value == Extended::ZERO {
        decimal.point = 0;
    }
    decimal
}

/// Gives nothing if the picture is empty or the number is too large for it.
fn lay_out(picture: &[Piece], value: Extended, shows_minus: bool) -> Option<Vec<u8>> {
    let measures = measure(picture);
    let decimal = rounded(value, &measures);
    if picture.is_empty()
        || !value.is_finite()
        || decimal.point >= MAX_DIGITS && !measures.has_exponent
    {
        return None;
    }

    let point = if measures.has_exponent { measures.whole } else { decimal.point };
    let length = decimal.digits().len() as i64;
    let shown_places = (length - point).max(measures.required_places);
    let shown = -shown_places..point.max(measures.required_whole);

    let mut text = Vec::from_iter((shows_minus && value < Extended::ZERO).then_some(b'-'));
    // The powers of ten of the next digit, and of the next piece. The first piece takes any surplus.
    let (mut power, mut power_of_piece) = (point.max(measures.whole) - 1, measures.whole - 1);
    for piece in picture {
        match *piece {
            Piece::Digit { .. } => {
                for power in (power_of_piece..=power).rev().filter(|power| shown.contains(power)) {
                    text.extend((power == -1).then_some(b'.'));
                    text.push(decimal.digit(point - 1 - power));
                    text.extend(
                        (measures.has_thousands && power > 0 && power % 3 == 0).then_some(b','),
                    );
                }
                power_of_piece -= 1;
                power = power_of_piece;
            }
            Piece::Exponent { letter, shows_plus, digits } => {
                let exponent =
                    if value == Extended::ZERO { 0 } else { decimal.point - measures.whole };
                text.push(letter);
                write_exponent(&mut text, exponent, shows_plus, digits);
            }
            Piece::Literal(byte) => text.push(byte),
            Piece::Point | Piece::Thousands => {}
        }
    }
    Some(text)
}
