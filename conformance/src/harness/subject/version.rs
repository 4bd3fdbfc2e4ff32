//! The numbers in a line such as `bgpd version 8.4.4`.

/// The parts of the first version number that stands as a word, without any zeros at its end.
pub(super) fn version_number(line: &str) -> Option<Vec<u32>> {
    let mut words = line.split_whitespace().map(|word| word.trim_start_matches('v'));
    let word = words.find(|word| word.starts_with(|first: char| first.is_ascii_digit()))?;
    let number = word.split(|character: char| !character.is_ascii_digit() && character != '.').next()?;
    let mut parts = Vec::from_iter(number.split('.').map_while(|part| part.parse().ok()));
    while parts.last() == Some(&0) {
        parts.pop();
    }
    Some(parts)
}

#[cfg(test)]
mod tests {
    use super::version_number;

    #[test]
    fn versions_compare_by_their_numbers() {
        assert!(version_number("bgpd version 8.4.4") < version_number("10.0"));
        assert!(version_number("bgpd version 10.3-dev") > version_number("10.2.9"));
        assert_eq!(version_number("bird3 v10"), version_number("10.0"));
        assert_eq!(version_number("unknown"), None);
    }
}
