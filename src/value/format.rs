//! Grammars that other specifications lend to text values. Each says what is wrong, if anything.

/// Well-formedness by RFC 5646 2.1; the registry is not consulted.
pub(crate) fn language_tag(text: &str) -> Option<String> {
    const IRREGULAR: [&str; 4] = ["en-gb-oed", "sgn-be-fr", "sgn-be-nl", "sgn-ch-de"];
    let lower = text.to_ascii_lowercase();
    if IRREGULAR.contains(&lower.as_str()) || is_regular_tag(&lower) {
        return None;
    }
    Some(match is_regular_tag(&lower.replace('_', "-")) {
        true => "is not a language tag: its parts are joined by `-`, as in en-US".to_owned(),
        false => "is not a language tag such as de or en-US".to_owned(),
    })
}

fn is_regular_tag(tag: &str) -> bool {
    let letters = |part: &str| part.bytes().all(|byte| byte.is_ascii_alphabetic());
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    if !tag
        .split('-')
        .all(|part| (1..=8).contains(&part.len()) && part.bytes().all(|b| b.is_ascii_alphanumeric()))
    {
        return false;
    }
    let mut parts = tag.split('-').peekable();
    let language = parts.next().unwrap_or_default();
    if language.len() == 1 {
        return matches!(language, "x" | "i") && parts.next().is_some();
    }
    let extensions = if language.len() <= 3 { 3 } else { 0 };
    for _ in 0..extensions {
        parts.next_if(|part| part.len() == 3 && letters(part));
    }
    parts.next_if(|script| script.len() == 4 && letters(script));
    parts.next_if(|region| (region.len() == 2 && letters(region)) || (region.len() == 3 && digits(region)));
    while parts
        .next_if(|variant| variant.len() >= 5 || (variant.len() == 4 && digits(&variant[..1])))
        .is_some()
    {}
    while let Some(singleton) = parts.next() {
        if singleton == "x" {
            return letters(language) && parts.next().is_some();
        }
        if singleton.len() > 1 || std::iter::from_fn(|| parts.next_if(|part| part.len() > 1)).count() == 0 {
            return false;
        }
    }
    letters(language)
}

/// `type/subtype` by RFC 4288 4.2.
pub(crate) fn media_type(text: &str) -> Option<String> {
    let is_name = |name: &str| {
        (1..=127).contains(&name.len())
            && name.bytes().all(|b| b.is_ascii_alphanumeric() || b"!#$&.+-^_".contains(&b))
    };
    let is_valid = text.split_once('/').is_some_and(|(kind, subtype)| is_name(kind) && is_name(subtype));
    (!is_valid).then(|| "is not a media type such as image/png".to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn language_tags_are_judged_by_shape() {
        for tag in
            ["de", "en-US", "zh-yue-Hant-HK", "es-419", "de-CH-1901", "en-a-bb-x-c", "x-k", "i-klingon"]
        {
            assert_eq!(language_tag(tag), None, "{tag}");
        }
        for tag in ["", "en_US", "e", "en-", "en-US-GB", "12", "en-a", "toolonglanguage"] {
            assert!(language_tag(tag).is_some(), "{tag}");
        }
    }
}
