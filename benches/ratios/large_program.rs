//! A Ratpas program of any length, with each declaration before those that it needs.

/// Each step is a routine, a type and a constant, in nine lines.
pub fn with_steps(steps: usize) -> String {
    let step = |n: usize| {
        let next = match n + 1 {
            next if next < steps => format!("step_{next} (r.count mod 100)"),
            _ => "skip".to_owned(),
        };
        format!(
            "step_{n} (x = val integer) =
{{
   r.count := x + limit_{n}
   total := total + r.count mod 7
   {next}
   r = var item_{n}
}}
item_{n} = record count = integer  cells = array [1..limit_{n}] of char end
limit_{n} = {}
",
            n % 9 + 1
        )
    };
    let start = "total := 0\nstep_0 (1)\nwriteln (total:1)\n\ntotal = var integer\n";
    start.to_owned() + &(0..steps).map(step).collect::<String>()
}
