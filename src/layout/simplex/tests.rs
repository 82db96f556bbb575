use super::*;
use crate::support::index::Id;
use crate::support::random::Random;

fn cost(constraints: &[Constraint], values: &Values) -> Option<i64> {
    let cost =
        |each: &Constraint| (!each.hard || each.slack(values) >= 0).then(|| each.weight * each.slack(values).abs());
    constraints.iter().map(cost).sum()
}

#[test]
fn reaches_the_cost_that_brute_force_finds() {
    let mut random = Random::new(1);
    for _ in 0..200 {
        let constraints: Vec<Constraint> = (0..7)
            .map(|_| {
                let from = random.below(3);
                let (to, length) = (from + 1 + random.below(3 - from), random.below(3) as i64);
                let (weight, hard) = (random.below(4) as i64, random.below(2) == 0);
                Constraint { from: Variable::new(from), to: Variable::new(to), length, weight, hard }
            })
            .collect();
        let mut values = vec![0, 3, 6, 9].into();
        minimize(&constraints, &mut values, Goal { steps_per_constraint: 1000, centered: true }, |_, _| 0);
        let all = (0..13 * 13 * 13).map(|code| vec![0, code % 13 - 6, code / 13 % 13 - 6, code / 169 - 6].into());
        assert_eq!(cost(&constraints, &values), all.filter_map(|values| cost(&constraints, &values)).min());
    }
}

#[test]
fn a_parent_stands_midway_between_two_children() {
    let [parent, left, right] = [0, 1, 2].map(Variable::new);
    let constraints = [
        Constraint::near(parent, left, 0, 1),
        Constraint::near(parent, right, 0, 1),
        Constraint::at_least(left, right, 40, 0),
    ];
    let mut values = vec![0, 0, 100].into();
    minimize(&constraints, &mut values, Goal { steps_per_constraint: 100, centered: true }, |_, _| 0);
    assert_eq!([values[parent] - values[left], values[right] - values[parent]], [20, 20]);
}

/// Pairs of variables in a long row, each tied to the pair before, that start in a staircase.
fn staircase(pairs: usize) -> (Vec<Constraint>, Values) {
    let mut constraints = Vec::new();
    for pair in 0..pairs {
        let [left, right] = [2 * pair, 2 * pair + 1].map(Variable::new);
        constraints.push(Constraint::at_least(left, right, 10, 1));
        constraints.extend(pair.checked_sub(1).map(|above| Constraint::near(Variable::new(2 * above), left, 0, 2)));
    }
    (constraints, (0..2 * pairs as i64).map(|index| 50 * index).collect())
}

#[test]
fn no_size_leaves_a_long_problem_unsolved() {
    for pairs in [500, 3000, 9000] {
        let (constraints, mut values) = staircase(pairs);
        let (before, goal) =
            (cost(&constraints, &values).unwrap(), Goal { steps_per_constraint: 500, centered: false });
        minimize(&constraints, &mut values, goal, |variable, _| variable.index() as i64);
        let after = cost(&constraints, &values).unwrap();
        assert!(after <= before / 100, "{pairs} pairs: {after} of {before}");
    }
}

#[test]
fn windows_straighten_what_is_longer_than_they_are() {
    let (constraints, mut values) = staircase(2000);
    let before = cost(&constraints, &values).unwrap();
    Windows::new(&constraints, values.ids().collect()).slide(&mut values, 192, 200, false);
    assert!(cost(&constraints, &values).unwrap() < before / 10);
}

#[test]
fn windows_keep_the_constraints_that_pass_them_by() {
    let mut random = Random::new(2);
    for centered in [false, true] {
        let (mut constraints, mut values) = staircase(400);
        for _ in 0..60 {
            let [from, to] = [(); 2].map(|()| Variable::new(random.below(800)));
            let length = values[to] - values[from] - 1 - random.below(300) as i64;
            constraints.extend((from != to).then_some(Constraint {
                from,
                to,
                length,
                weight: 1,
                hard: random.below(2) == 0,
            }));
        }
        let before = cost(&constraints, &values).unwrap();
        Windows::new(&constraints, values.ids().collect()).slide(&mut values, 64, 200, centered);
        assert!(cost(&constraints, &values).is_some_and(|after| after < before));
    }
}

#[test]
fn stretches_share_the_slack_of_the_constraints_that_pass_them() {
    let (mut constraints, mut values) = staircase(17_000);
    let (first, last) = (Variable::new(0), Variable::new(values.len() - 2));
    let length = (values[last] - values[first]) / 2;
    constraints.push(Constraint::at_least(first, last, length, 0));
    let sequence: Vec<Variable> = values.ids().collect();
    assert_eq!(Stretches::new(&constraints, &sequence).map(|stretches| stretches.count()), Some(4));
    minimize(&constraints, &mut values, Goal { steps_per_constraint: 500, centered: false }, |each, _| {
        each.index() as i64
    });
    assert!(cost(&constraints, &values).is_some_and(|cost| cost < 2 * length + length / 50));
}
