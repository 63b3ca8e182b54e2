//! Tests the scenario files that `init` and `save_scenario` write.

use serde_json::Value;

use crate::support::{Desk, Town, repository};

fn summary(desk: &Desk, folder: &str) -> Value {
    serde_json::from_str(&desk.read(&format!("{folder}/summary.json"))).unwrap()
}

#[test]
fn init_writes_its_guesses_and_the_file_plans_as_the_flags_do() {
    let (town, desk) = (Town::grid(), Desk::with(&Town::grid()));
    let rows = "Street Name,\"Kg \"\"net\"\"\",Side,Colour\nFirst St,5,left,red\nNo Such Way,7,,";
    desk.write("rows.csv", rows);
    let column = "--column side= --column demand=kgnet";
    let run = desk.run(&format!("init rows.csv {column} town.osm --shift 6h --out job/ö~1.toml"));
    assert!(run.succeeded().stdout.contains("give the depot"));
    let text = desk.read("job/ö 1.toml");
    for part in [
        "osm = \"../town.osm\"",
        "\"street=Street Name\",",
        "# such as `First St`",
        "\"side=\",",
        "With no role: `Side`, `Colour`",
        "Of 2 rows with work, 1 were found",
        "\nshift = \"6h\"",
        "\n# depot = [",
    ] {
        assert!(text.contains(part), "{part} is not in {text}");
    }
    assert!(text.lines().count() < 40);

    desk.run("plan job/ö~1.toml").assert_refused(&["the depot is not given"]);
    let flags = format!("--depot {} --iterations 3000 --threads 2 --out again", town.at('A'));
    desk.run(&format!("plan job/ö~1.toml {flags}")).succeeded();
    desk.plan(rows, &format!("{column} --shift 6h"));
    assert_eq!(desk.read("again/routes.geojson"), desk.read("plan/routes.geojson"));
}

#[test]
fn init_checks_a_depot_keeps_its_words_and_loses_no_earlier_file() {
    let desk = Desk::with(&Town::grid());
    desk.write("scenario.toml", "# mine");
    desk.run("init town.osm --depot Atlantis").assert_refused(&["Atlantis"]);
    desk.run("init town.osm a.csv --demands b.csv").assert_refused(&["a.csv", "second file"]);
    assert_eq!(desk.read("scenario.toml"), "# mine");

    desk.run("init --osm town.osm --depot First~St~&~Oak~Ave").succeeded();
    assert_eq!(desk.read("scenario.kept-1.toml"), "# mine");
    assert!(desk.read("scenario.toml").contains("\ndepot = \"First St & Oak Ave\""));
    desk.run("plan scenario.toml --iterations 100").succeeded();
    assert_eq!(summary(&desk, "plan")["rows"]["served"], 6);
}

#[test]
fn a_saved_scenario_repeats_the_run_from_another_folder() {
    let desk = Desk::with(&Town::grid());
    let every_key = repository().join("tests/product/released/format-1.toml");
    desk.write("rows.csv", "way,kg,day,zone\n1,5,Mon,a\n2,5,Tue,a\n3,5,Wed,b")
        .write("words.toml", "")
        .write("local.csv", "action,osm_id\nopen,1")
        .write("area.wkt", "POLYGON ((8 44, 10 44, 10 46, 8 46, 8 44))")
        .write("edits.csv", "action,street\nfirst,First Street")
        .write("job.toml", std::fs::read(every_key).unwrap());
    let newer = "--edits edits.csv --days Mon,Tue --weeks 2 --break-between 09:00-10:00 \
                 --end anywhere --cost-per-km 1.5 --seed 18446744073709551615";
    desk.run(&format!("plan job.toml {newer} --save-scenario saved/a.toml --progress json"))
        .succeeded();
    let first = summary(&desk, "results")["settings"].take();
    std::fs::remove_dir_all(desk.path("results")).unwrap();

    let run = desk.run("plan saved/a.toml").succeeded();
    assert!(!run.stderr.contains("\"type\""), "how one run reports is not saved");
    let again = summary(&desk, "results")["settings"].to_string().replace("\\\\", "/");
    assert_eq!(again.replace("saved/../", ""), first.to_string());
    desk.run("plan job.toml --save-scenario rows.csv").assert_refused(&["ends in .toml"]);
}

#[test]
fn a_windows_path_that_toml_has_garbled_is_explained() {
    let desk = Desk::empty();
    desk.write("job.toml", r#"osm = "C:\temp\new.osm""#);
    desk.run("plan job.toml").assert_refused(&["line 1", "'single quotes'"]);
}
