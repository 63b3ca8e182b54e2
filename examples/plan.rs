//! Plans the sample town twice from one reading of its map, with two different fleets.
//!
//! Run it with `cargo run --example plan`.

use std::path::Path;

use roundsman::settings::VehicleType;
use roundsman::{Control, Error, Event, Plan, Planner, Scenario, Status};

fn main() -> Result<(), Error> {
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("samples");
    let mut trucks = Scenario::load(samples.join("refuse.toml"))?;
    trucks.iterations = Some(20_000);

    let mut mixed = trucks.clone();
    mixed.fleet = vec![vehicles("large", 1, 9000.0), vehicles("small", 3, 2500.0)];

    let control = Control::new().on_event(|event| {
        if let Event::Warning(warning) = event {
            eprintln!("warning: {warning}");
        }
    });
    let planner = Planner::read(&trucks, &control)?;
    print_plan("Trucks of 5,000 kg", &planner.plan(&trucks, &control)?);
    print_plan("One large truck and up to three small", &planner.plan(&mixed, &control)?);
    Ok(())
}

fn vehicles(name: &str, count: usize, capacity: f64) -> VehicleType {
    let mut vehicles = VehicleType::default();
    vehicles.name = Some(name.into());
    vehicles.count = Some(count);
    vehicles.capacity = Some(capacity);
    vehicles
}

fn print_plan(title: &str, plan: &Plan) {
    println!("{title}: {:.2} hours in all", plan.totals().time_s / 3600.0);
    for route in plan.routes() {
        let label = format!("vehicle {} {}", route.vehicle, route.vehicle_type);
        let (served_km, trips) = (route.figures.service_m / 1000.0, route.figures.trips);
        println!("  {label:16} km served: {served_km:4.1}, trips: {trips}");
    }
    let rows = plan.rows();
    let unserved: Vec<_> = rows.iter().filter(|row| row.status == Status::Unserved).collect();
    if let Some(first) = unserved.first() {
        println!(
            "  {} rows are unserved. For row {}: {}",
            unserved.len(),
            first.id,
            first.reasons[0]
        );
    }
}
