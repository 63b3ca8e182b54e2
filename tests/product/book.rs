//! Tests the route book, by reading its text as a driver would.

use crate::support::{Desk, Town, repository};

/// Returns the text of each step in the first vehicle's book, with `|` between its lines.
fn steps(desk: &Desk) -> Vec<String> {
    let words = |row: &str| {
        let lines = row.split(r#"<td class="words">"#).nth(1).unwrap().split("<td").next().unwrap();
        let without_arrows = lines.split("<i>").map(|part| part.rsplit("</i>").next().unwrap());
        let text = without_arrows.collect::<String>().replace("</p><p", "|<p");
        let between_tags = text.split('<').map(|part| part.rsplit('>').next().unwrap());
        between_tags.collect::<String>().trim().to_string()
    };
    desk.read("plan/vehicle-01.html").split("<tbody id").skip(1).map(words).collect()
}

#[test]
fn a_book_tells_of_a_roundabout_and_of_a_place_to_reverse() {
    let drawing = "      N\n     p\nA---q r---E\n     s\n      S";
    let town = Town::new(drawing)
        .way("Aq", "name=West Road")
        .way("qsrpq", "junction=roundabout")
        .way("rE", "name=East Close")
        .streets("pN sS");
    let desk = Desk::with(&town);
    desk.plan("osm_way,side\n3,right", "");
    let expected = [
        "Head east. Follow West Road as far as the roundabout",
        "At the roundabout, take exit 2|Serve the right kerb of East Close to its end",
        "Turn round (needs reversing). Follow East Close as far as the roundabout",
        "At the roundabout, take exit 2. Follow West Road to its end",
    ];
    assert_eq!(steps(&desk), expected);
    let book = desk.read("plan/vehicle-01.html");
    assert!(book.contains("Finish at the depot") && book.contains(r#"<text class="sign""#));
}

#[test]
fn going_straight_on_is_no_step_and_a_choice_is_one() {
    let drawing = "    n   N\n    |   |\nA---B---C---D\n    |\n    s";
    let town =
        Town::new(drawing).way("AB", "name=Oak").way("BCD", "name=Elm").way("nBs", "name=Ash");
    let desk = Desk::with(&town.way("CN", "name=Fir"));
    let plan = desk.plan("osm_way,earliest,latest,note\n4,8,10,Mind the arch", "");
    let expected = [
        "Head east. Follow Oak, then Elm as far as Fir",
        "Turn left. Serve Fir to its end Only 08:00–10:00|Note: Mind the arch",
    ];
    assert_eq!(steps(&desk)[..2], expected);
    assert_eq!(plan.legs.iter().map(|leg| leg.step).collect::<Vec<_>>(), [1, 1, 2, 3, 4, 4]);
}

#[test]
fn stops_are_listed_by_side_with_their_addresses_or_ids() {
    let town = Town::new("A-------B").way("AB", "name=Oak Road");
    let rows = [
        "id,street,number,lon,lat,notes".into(),
        format!("a,Oak Road,7,{},", town.beside('A', 90.0, 8.0)),
        format!("b,Oak Road,3,{},dog", town.beside('A', 30.0, 8.0)),
        format!("bin 9,,,{},", town.beside('A', 150.0, -8.0)),
    ];
    let desk = Desk::with(&town);
    desk.plan(&rows.join("\n"), "--service mail");
    let expected = "Head east. Serve 3 stops on Oak Road to its end|Left: Oak Road 3 (dog); Oak Road 7 Right: bin 9";
    assert_eq!(steps(&desk)[0], expected);
}

#[test]
fn the_legs_the_book_and_its_maps_share_one_numbering() {
    let desk = Desk::with(&Town::large_grid());
    let plan = desk.plan("", "--all-streets");
    let numbered: Vec<usize> =
        plan.legs.iter().filter(|leg| leg.shows_step).map(|leg| leg.step).collect();
    assert_eq!(numbered, (1..=steps(&desk).len()).collect::<Vec<_>>());
    assert!(plan.legs.is_sorted_by_key(|leg| leg.step));

    let book = desk.read("plan/vehicle-01.html");
    let pages: Vec<&str> = book.split(r#"<section class="page">"#).skip(1).collect();
    assert!(pages.len() > 1);
    for page in pages {
        let numbers = |before: &str| -> Vec<String> {
            let after = page.split(before).skip(1);
            after
                .map(|rest| {
                    rest.split('"').find(|part| part.parse::<u32>().is_ok()).unwrap().into()
                })
                .collect()
        };
        assert_eq!(numbers(r#"<g class="badge "#), numbers(r#"<tbody id="step-"#));
        assert!(page.contains(">Street ") && page.contains(">Avenue "));
    }
}

#[test]
fn a_city_can_translate_every_word_and_use_miles() {
    let english = std::fs::read_to_string(repository().join("config/book.toml")).unwrap();
    // Upper case stands in for a translation.
    let translated = |line: &str| {
        let (key, phrase) = line.split_once('=')?;
        let parts = phrase.split_inclusive(['{', '}']);
        let shouted =
            parts.map(|part| if part.ends_with('}') { part.into() } else { part.to_uppercase() });
        Some(format!("{key}={}\n", shouted.collect::<String>()))
    };
    let desk =
        Desk::with(&Town::new("A---B---C\n    |\n    D").way("ABC", "name=OAK").streets("BD"));
    desk.write("words.toml", english.lines().filter_map(translated).collect::<String>());
    desk.plan(
        "osm_way,demand\n1,9\n2,9",
        "--capacity 10 --vehicles 1 --book-words words.toml --book-units miles",
    );

    let book = desk.read("plan/vehicle-01.html").replace("OpenStreetMap contributors", "");
    let body = book.split("<body>").nth(1).unwrap().split("<script>").next().unwrap();
    let text: String = body.split('<').map(|part| part.rsplit('>').next().unwrap()).collect();
    assert!(
        !text.contains(char::is_lowercase) && text.contains("330 FT") && text.contains(" MI"),
        "{text}"
    );
}

#[test]
fn a_translation_is_checked_before_the_search() {
    let desk = Desk::with(&Town::grid());
    let with_words =
        |words: &str| desk.write("w.toml", words).try_plan("--all-streets --book-words w.toml");
    with_words("leave = 'Lähtö'\nturn_lfet = 'x'").assert_refused(&[
        "w.toml",
        "line 2",
        "`turn_left`",
    ]);
    with_words("follow = 'Seuraa {katu}'").assert_refused(&["line 1", "Follow {street}"]);
    with_words("follow = Seuraa").assert_refused(&["w.toml", "line 1"]);
    with_words("leave = 'Lähtö'").succeeded().assert_says(&["stay in English", "w.toml"]);
    assert!(desk.read("plan/vehicle-01.html").contains("<dt>Lähtö"));
}
