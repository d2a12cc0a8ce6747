//! Finds the code page of a source that is not Unicode.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

use super::CodePage;

/// A guess looks at no more lines with foreign letters than these.
const SAMPLE_LINES: usize = 500;

/// The page that `{$codepage}` names. No tokens can be read before it is known.
pub fn declared(bytes: &[u8]) -> Option<CodePage> {
    const NAME: &[u8] = b"codepage";
    // `memchr` would first ask the processor for its features, which is slow in a virtual machine.
    (0..bytes.len()).filter(|&at| bytes[at] == b'$').find_map(|at| {
        let (before, (name, rest)) = (&bytes[..at], bytes[at + 1..].split_at_checked(NAME.len())?);
        let is_directive = before.ends_with(b"{") || before.ends_with(b"(*");
        (is_directive && name.eq_ignore_ascii_case(NAME)).then_some(())?;
        let is_in_name = |byte: &u8| byte.is_ascii_alphanumeric() || b"-_".contains(byte);
        let page = rest.trim_ascii_start().split(|byte| !is_in_name(byte)).next()?;
        CodePage::named(str::from_utf8(page).ok()?)
    })
}

/// `chardetng` knows the languages of the web, but not most pages of DOS, nor boxes. So its guess
/// stands unless another page gives text that is less odd.
pub fn guess(bytes: &[u8]) -> CodePage {
    let lines =
        bytes.split_inclusive(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_ascii());
    let sample = lines.take(SAMPLE_LINES).collect::<Vec<_>>().concat();

    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, true);
    let likeliest = CodePage::named(match detector.guess(None, Utf8Detection::Deny).name() {
        "KOI8-U" => "KOI8-R",
        "ISO-8859-2" => "1250",
        "ISO-8859-7" => "1253",
        name => name,
    });

    let pages =
        likeliest.into_iter().chain(CodePage::all().filter(|page| page.has_one_byte_letters()));
    pages.min_by_key(|page| oddities(&page.decode(&sample))).unwrap_or(CodePage::Windows1252)
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Letter(Script),
    /// A line or a block.
    Box,
    /// What may touch a word, as quotation marks do.
    Punctuation,
    Symbol,
    Unassigned,
}

#[derive(Clone, Copy, PartialEq)]
enum Script {
    Latin,
    Greek,
    Cyrillic,
}

fn class(character: char) -> Class {
    match character {
        '\u{80}'..='\u{9F}' | '\u{E000}'..='\u{F8FF}' => Class::Unassigned,
        '\u{2500}'..='\u{25A0}' => Class::Box,
        '\u{386}'..='\u{3CE}' => Class::Letter(Script::Greek),
        '\u{400}'..='\u{4FF}' => Class::Letter(Script::Cyrillic),
        'ƒ' => Class::Symbol,
        'a'..='z' | 'A'..='Z' | 'À'..='ɏ' if character.is_alphabetic() => {
            Class::Letter(Script::Latin)
        }
        _ if character.is_ascii() || "\u{A0}¡¿«»‘’“”„–—…´°ºª²³€№".contains(character) => {
            Class::Punctuation
        }
        _ => Class::Symbol,
    }
}

/// How many foreign characters stand where people's text would hardly have them.
fn oddities(text: &str) -> usize {
    let characters: Vec<char> = format!(" {text} ").chars().collect();
    let is_odd = |&&[before, own, after]: &&[char; 3]| {
        let neighbours = [before, after].map(class);
        let letters = neighbours.iter().filter(|class| matches!(class, Class::Letter(_))).count();
        match class(own) {
            Class::Letter(script) => {
                let is_clash = |&other: &Class| other != class(own) && other != Class::Punctuation;
                let has_no_plain_neighbour = !before.is_ascii() && !after.is_ascii();
                neighbours.iter().any(is_clash)
                    || before.is_lowercase() && own.is_uppercase()
                    || before == own && own == after
                    || script == Script::Latin && has_no_plain_neighbour
            }
            Class::Box => letters > 0,
            Class::Punctuation => letters == 2 && !"’´–—\u{A0}".contains(own),
            Class::Symbol => letters > 0 || !before.is_ascii(),
            Class::Unassigned => true,
        }
    };
    characters.array_windows().filter(|window| !window[1].is_ascii()).filter(is_odd).count()
}

#[cfg(test)]
mod tests {
    use super::CodePage::*;
    use super::{declared, guess};

    #[test]
    fn a_few_words_give_the_right_letters() {
        let cyrillic = &[Windows1251, Dos866, Koi8R][..];
        let samples = [
            (cyrillic, "Введите число"),
            (cyrillic, "Привет, мир!"),
            (cyrillic, "сумма равна"),
            (&[Windows1251], "Введіть кількість елементів"),
            (&[Windows1250, Dos852], "Podaj liczbę dodatnią, większą niż pięć"),
            (&[Windows1250, Dos852], "Zadejte číslo větší než tři"),
            (&[Windows1250], "Kérem az első számot, végül a műveletet"),
            (&[Windows1252, Dos437, Dos850], "Ingrese el número del año"),
            (&[Windows1252, Dos437], "Größe der Fläche"),
            (&[Windows1252, Dos437], "Entrez la durée, puis le modèle"),
            (&[Windows1252, Dos850], "Não há opções válidas"),
            (&[Windows1252], "¿Qué día es? 20 °C"),
            (&[Windows1252], "é"),
            (&[Windows1253], "Δώσε έναν ακέραιο αριθμό για το πλήθος των μαθητών"),
            (&[Windows1254], "Bir sayı giriniz, değeri küçük olmuş"),
            (&[Dos437, Dos866], "╔════════╗ ║ Menu ║"),
            (&[Dos866], "│ Главное меню │ ───────"),
        ];
        let mut wrong = Vec::new();
        for (page, text) in
            samples.iter().flat_map(|&(pages, text)| pages.iter().map(move |page| (page, text)))
        {
            let bytes = page.encode(&format!("begin\n  writeln('{text}');\nend.\n"));
            wrong.extend(
                (!guess(&bytes).decode(&bytes).contains(text)).then(|| (page, text, guess(&bytes))),
            );
        }
        assert_eq!(wrong, []);
    }

    #[test]
    fn only_a_directive_declares_a_page() {
        assert_eq!(declared(b"program p; {$CodePage CP866} \x80"), Some(Dos866));
        assert_eq!(declared(b"(*$codepage windows-1250*)"), Some(Windows1250));
        assert_eq!(declared(b"{ $codepage cp866} {$codepage klingon} {$code"), None);
    }
}
