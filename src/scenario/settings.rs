//! Declares every setting. The macros in `definition` explain the syntax. The doc comment of a
//! setting is its help text.

use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::Duration;

use roundsman_demands::{Decimal, Filter, MOST_WEEKS, Role, Weekdays};
use roundsman_export::BookUnits;
use roundsman_messages::{Setting, Spellings};
use roundsman_rounds::work::{BothKerbs, Style};
use roundsman_streets::{Hand, LonLat, Mode, Objective, UTurns};

use super::choices::{DefaultSide, Method, Preset, ProgressFormat, WorkingSide};
use super::definition::{
    Definition, SettingGroup, TypedField, settings, sharing, struct_of_settings,
};
use super::forms::{
    AddressText, AddressedTip, Choice, ClockSpan, ColumnRole, Count, DayCount, DayList,
    EncodingName, End, EndSite, FilePath, Number, PaidTime, Position, RowFilter, ScenarioPath,
    Share, Switch, Text, TimeOfDay, TimeSpan, Tip, TipSite, Unsigned, WorkingTime,
};

settings! {
    shared {
        /// Where a day starts, and as a rule ends: a position, an address or a place's name. Repeats
        pub depots: Vec<LonLat> = Depot, Fleet, "LON,LAT", Position;
        /// The depots that are given by an address, or by their name on the map
        pub depot_addresses: Vec<String> = DepotAddress, Fleet, "ADDRESS", AddressText;
        /// Where a day ends (default: at its depot)
        pub end: Option<End> = End, Fleet, "LON,LAT|anywhere", EndSite;
        /// In place of `end`: its address, or its name on the map
        pub end_address: Option<String> = EndAddress, Fleet, "ADDRESS", AddressText;
        /// Load for each trip, in the unit of the demand (default: unlimited)
        pub capacity: Option<f64> = Capacity, Fleet, "Q", Number(0.001, 1e12);
        /// Volume for each trip, in the unit of the volume column (default: unlimited)
        pub volume_capacity: Option<f64> = VolumeCapacity, Fleet, "V", Number(0.001, 1e12);
        /// Longest day, such as 7h30m (default: unlimited)
        pub shift: Option<Duration> = Shift, Fleet, "TIME", WorkingTime;
        /// How far a day may run past its shift, such as 1h (default: 0)
        pub overtime: Option<Duration> = Overtime, Fleet, "TIME", TimeSpan;
        /// Time of day to leave (default: 07:00, or when the time windows make it best)
        pub start: Option<Duration> = Start, Fleet, "HH:MM", TimeOfDay;
        /// Laden weight in tonnes, for weight limits (default: truck 18, van 3.5)
        pub weight: Option<f64> = Weight, Fleet, "TONNES", Number(0.0, 200.0);
        /// Height in metres (default: truck 3.5, van 2.5)
        pub height: Option<f64> = Height, Fleet, "METRES", Number(0.0, 10.0);
        /// Width in metres (default: truck 2.5, van 2)
        pub width: Option<f64> = Width, Fleet, "METRES", Number(0.0, 10.0);
        /// Length in metres (default: truck 9, van 5.5)
        pub length: Option<f64> = Length, Fleet, "METRES", Number(0.0, 60.0);
        /// The most vehicles on some days, in place of the usual number. Repeats
        pub vehicles_on: Vec<(Weekdays, usize)> = VehiclesOn, Week, "DAYS=N", DayCount;
        /// What an hour of a vehicle and its crew costs, in any currency
        pub cost_per_hour: Option<f64> = CostPerHour, Rates, "MONEY", Number(0.0, 1e9);
        /// A crew that goes out is paid for at least this long, such as 8h
        pub paid_hours: Option<Duration> = PaidHours, Rates, "TIME", PaidTime;
        /// What an hour past the shift costs (default: the same as any hour)
        pub cost_per_overtime_hour: Option<f64> = CostPerOvertimeHour, Rates, "MONEY",
            Number(0.0, 1e9);
        /// What a kilometre costs
        pub cost_per_km: Option<f64> = CostPerKm, Rates, "MONEY", Number(0.0, 1e9);
        /// What it costs to send a vehicle out at all
        pub cost_per_day: Option<f64> = CostPerDay, Rates, "MONEY", Number(0.0, 1e9);
        /// Kilograms of CO2 for each kilometre
        pub co2_per_km: Option<f64> = Co2PerKm, Rates, "KG", Number(0.0, 50.0);
    }

    /// The settings of a job. Each field is a key of a scenario file; `docs/scenario.md` has them
    /// all. What is not set takes its default from the preset of the `service`.
    ///
    /// ```
    /// use std::time::Duration;
    /// use roundsman::Scenario;
    /// use roundsman::settings::{LonLat, Preset};
    ///
    /// let mut scenario = Scenario::default();
    /// scenario.service = Some(Preset::Sweeping);
    /// scenario.osm = Some("samples/helsinki.osm.pbf".into());
    /// scenario.demands = Some("samples/sweeping.csv".into());
    /// scenario.depots.push(LonLat { lon: 24.950875, lat: 60.169916 });
    /// scenario.shift = Some(Duration::from_secs(6 * 3600));
    ///
    /// assert_eq!(Scenario::load("samples/sweeping.toml")?.shift, scenario.shift);
    /// # Ok::<(), roundsman::Error>(())
    /// ```
    #[derive(Clone, Debug, Default)]
    #[non_exhaustive]
    pub struct Scenario {
        /// Vehicles of several types, in place of `vehicles`
        pub fleet: Vec<VehicleType>,
        /// The file that the scenario was read from.
        pub(crate) file: Option<PathBuf>,
        /// How the user wrote each setting, so that messages can name it in the same way.
        pub(crate) spellings: Spellings,
    } with {
        /// OpenStreetMap extract: .osm.pbf, .osm, .osm.gz or .osm.bz2
        pub osm: Option<PathBuf> = Osm, Work, "MAP", FilePath;
        /// Demand table: CSV, workbook, GeoPackage, GeoJSON, Shapefile, KML, JSON or zip
        pub demands: Option<PathBuf> = Demands, Work, "FILE", FilePath;
        /// In place of a table: serve every ordinary street, with its metres as its demand
        pub all_streets: Option<bool> = AllStreets, Work, "BOOL", Switch;
        /// Keep the work inside the polygons of this file; travel may leave them
        pub area: Option<PathBuf> = Area, Work, "FILE", FilePath;
        /// Table or layer of local knowledge: closures, one-ways, barriers, limits and turns
        pub overrides: Option<PathBuf> = Overrides, Work, "FILE", FilePath;
        /// Preset for the kind of round (default: refuse)
        pub service: Option<Preset> = Service, Work, "SERVICE", Choice::new();

        /// Name a column's role; an empty name turns a guess off. Repeats
        pub columns: Vec<(Role, String)> = Column, Table, "ROLE=NAME", ColumnRole;
        /// Keep only some rows; also NAME!=VALUE and NAME=A,B. Repeats
        pub filters: Vec<Filter> = Where, Table, "NAME=VALUE", RowFilter;
        /// Coordinate system of the table (default: the file's own, or WGS 84)
        pub crs: Option<String> = Crs, Table, "EPSG:N", Text;
        /// Text encoding (default: detected)
        pub encoding: Option<String> = Encoding, Table, "NAME", EncodingName;
        /// Decimal mark, for numbers such as 1,250 (default: detected)
        pub decimal: Option<Decimal> = Decimal, Table, "DECIMAL", Choice::new();
        /// Sheet of a workbook (default: the one that looks most like a demand table)
        pub sheet: Option<String> = Sheet, Table, "NAME", Text;
        /// Layer of a GeoPackage, KML or zip (default: the only one that fits). Repeats
        pub layers: Vec<String> = Layer, Table, "NAME", Text;
        /// More abbreviations for street names, in the form of config/words.toml
        pub words: Option<PathBuf> = Words, Table, "FILE", FilePath;
        /// How many metres a point may lie from its street (default: 60)
        pub snap_distance: Option<f64> = SnapDistance, Table, "METRES", Number(0.0, 2000.0);

        /// The most vehicles to use (default: as few as will do)
        pub vehicles: Option<usize> = Vehicles, Fleet, "N", Count(1, 10_000);
        /// A tip or a relay box, by position or address, perhaps with its unloading time and name. Repeats
        pub tips: Vec<Tip> = Tip, Fleet, "LON,LAT[,TIME[,NAME]]", TipSite;
        /// The tips that are given by an address, or by their name on the map
        pub tip_addresses: Vec<Tip<String>> = TipAddress, Fleet, "ADDRESS", AddressedTip;
        /// The share of each capacity that a plan may use, such as 90% (default: 100%)
        pub fill: Option<f64> = Fill, Fleet, "PERCENT", Share;
        /// Each vehicle takes one load, and does not go out again
        pub one_trip: Option<bool> = OneTrip, Fleet, "BOOL", Switch;

        /// Which traffic rules apply (default: the preset's)
        pub mode: Option<Mode> = Mode, Road, "MODE", Choice::new();
        /// The side that traffic keeps to (default: from the map's location)
        pub traffic_side: Option<Hand> = TrafficSide, Road, "TRAFFIC_SIDE", Choice::new();
        /// Where a truck or a van may turn round (default: junctions)
        pub u_turns: Option<UTurns> = UTurns, Road, "WHERE", Choice::new();
        /// The detour that is worth taking to avoid a U-turn at a junction (default: 30s)
        pub u_turn_penalty: Option<Duration> = UTurnPenalty, Road, "TIME", TimeSpan;
        /// The same for a turn across oncoming traffic (default: 10s; shortest 0)
        pub turn_across_penalty: Option<Duration> = TurnAcrossPenalty, Road, "TIME", TimeSpan;

        /// Speed while serving, in km/h
        pub working_speed: Option<f64> = WorkingSpeed, Service, "KM/H", Number(0.05, 150.0);
        /// Time at each row that is a point
        pub stop_time: Option<Duration> = StopTime, Service, "TIME", TimeSpan;
        /// Seconds for each unit of demand
        pub unit_time: Option<f64> = UnitTime, Service, "SECONDS", Number(0.0, 1e5);
        /// Time to unload, where a tip has none of its own
        pub unload_time: Option<Duration> = UnloadTime, Service, "TIME", TimeSpan;
        /// The load is delivered, so there is nothing to unload at the end of the day
        pub delivers: Option<bool> = Delivers, Service, "BOOL", Switch;
        /// How a street is served on both kerbs
        pub both_kerbs: Option<BothKerbs> = BothKerbs, Service, "HOW", Choice::new();
        /// The side of a line that states none
        pub default_side: Option<DefaultSide> = DefaultSide, Service, "SIDE", Choice::new();
        /// The side on which the vehicle works (default: the traffic side; on foot, either)
        pub working_side: Option<WorkingSide> = WorkingSide, Service, "SIDE", Choice::new();
        /// Time for a walker to cross a residential street between two stops (default: 15s)
        pub crossing_time: Option<Duration> = CrossingTime, Service, "TIME", TimeSpan;
        /// Length of the break in a shift; 0 for none
        pub break_time: Option<Duration> = Break, Service, "TIME", TimeSpan;
        /// The most work before the break
        pub break_after: Option<Duration> = BreakAfter, Service, "TIME", WorkingTime;
        /// In place of that: the times of day between which the break starts
        pub break_between: Option<(Duration, Duration)> = BreakBetween, Service, "HH:MM-HH:MM", ClockSpan;

        /// Plan these days together, such as Mon-Fri (default: one day)
        pub days: Option<Weekdays> = Days, Week, "DAYS", DayList;
        /// The weeks in a cycle (default: as many as the table needs)
        pub weeks: Option<usize> = Weeks, Week, "N", Count(1, MOST_WEEKS as u32);

        /// What to make as small as possible (default: time)
        pub minimize: Option<Objective> = Minimize, Aims, "MINIMIZE", Choice::new();
        /// What a round should be like (default: crew)
        pub style: Option<Style> = Style, Aims, "STYLE", Choice::new();
        /// Use the whole fleet, and even out its working days
        pub balance: Option<bool> = Balance, Aims, "BOOL", Switch;
        /// Make the areas as round as can be, with the whole fleet if that helps
        pub compact: Option<bool> = Compact, Aims, "BOOL", Switch;

        /// Start from the plan in this folder, and change little. It may be the folder to write to
        pub previous: Option<PathBuf> = Previous, Revising, "DIR", FilePath;
        /// Start from today's routes, in the current_route column, and change little
        pub from_current: Option<bool> = FromCurrent, Revising, "BOOL", Switch;
        /// The saving for which a row may change vehicle (default: change only what must)
        pub change_cost: Option<Duration> = ChangeCost, Revising, "TIME", TimeSpan;
        /// Vehicles that stay exactly as they were, by number or name. Repeats
        pub locks: Vec<String> = Lock, Revising, "1,3", Text;
        /// Table or layer of your own decisions: rows for a vehicle, their order, and locks. Repeats
        pub edits: Vec<PathBuf> = Edits, Revising, "FILE", FilePath;

        /// `classic` is the published annealer (default: tuned)
        pub method: Option<Method> = Method, Search, "METHOD", Choice::new();
        /// Seconds for the whole job (default: an effort that follows its size)
        pub time_limit: Option<f64> = TimeLimit, Search, "SECONDS", Number(0.0, 1e7);
        /// A fixed effort, which gives the same routes every time
        pub iterations: Option<u64> = Iterations, Search, "N", Unsigned;
        /// Seed of the random numbers (default: 1)
        pub seed: Option<u64> = Seed, Search, "N", Unsigned;
        /// Threads to use (default: one for each core)
        pub threads: Option<usize> = Threads, Search, "N", Count(1, 256);
        /// Put fewer vehicles before a lower cost, as a plan with a shift does anyway
        pub fewest_vehicles: Option<bool> = FewestVehicles, Search, "BOOL", Switch;
        /// Repeat the search, keep the best, and report the mean (default: 1)
        pub runs: Option<usize> = Runs, Search, "K", Count(1, 10_000);

        /// Trials at each temperature, in neighbourhoods (default: 4)
        pub size_factor: Option<f64> = SizeFactor, Classic, "X", Number(0.001, 1e3);
        /// Acceptances that end a temperature, in neighbourhoods (default: 0.1)
        pub cutoff: Option<f64> = Cutoff, Classic, "X", Number(0.0001, 1e3);
        /// Share of trials that the first temperature accepts (default: 0.4)
        pub init_prob: Option<f64> = InitProb, Classic, "X", Number(0.001, 0.999);
        /// Each temperature over the one before (default: 0.99)
        pub temp_factor: Option<f64> = TempFactor, Classic, "X", Number(0.01, 0.99999);
        /// The first temperature over the last (default: 10)
        pub fin_divisor: Option<f64> = FinDivisor, Classic, "X", Number(1.001, 1e9);

        /// Where a command writes (default: plan, match, compare, streets.csv, scenario.toml or solution.json)
        pub out: Option<PathBuf> = Out, Output, "PATH", FilePath;
        /// The words of the route books, in the form of config/book.toml (default: English)
        pub book_words: Option<PathBuf> = BookWords, Output, "FILE", FilePath;
        /// The distances in the route books (default: km)
        pub book_units: Option<BookUnits> = BookUnits, Output, "UNITS", Choice::new();
        /// Exit with status 3 if a row that asks for service is not fully served
        pub(crate) strict: Option<bool> = Strict, Output, "BOOL", Switch;
        /// Print only warnings and errors
        pub(crate) quiet: Option<bool> = Quiet, Output, "BOOL", Switch;
        /// How progress, notes, warnings and errors are shown (default: bar)
        pub(crate) progress: Option<ProgressFormat> = Progress, Output, "HOW", Choice::new();
        /// Also write the settings of this run to a scenario file
        pub(crate) save_scenario: Option<PathBuf> = SaveScenario, Output, "FILE", ScenarioPath;
        /// Stop, and keep the best plan so far, when standard input is closed
        pub(crate) stop_on_eof: Option<bool> = StopOnEof, Output, "BOOL", Switch;
    }

    /// One type of vehicle in a mixed fleet. What it does not set comes from the [`Scenario`].
    #[derive(Clone, Debug, Default)]
    #[non_exhaustive]
    pub struct VehicleType with {
        /// Its name in the results
        pub name: Option<String> = Name, Fleet, "NAME", Text;
        /// How many there are (default: as many as are needed)
        pub count: Option<usize> = Count, Fleet, "N", Count(0, 10_000);
    }
}
