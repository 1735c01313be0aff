#![no_main]

use std::io::Write;
use std::sync::LazyLock;

use flate2::Compression;
use flate2::write::GzEncoder;
use surebound::Model;
use surebound::trusted::ledger::checkpoint::{Frontier, Pieces, Stage, adopt, capture, file, graft};
use surebound::trusted::ledger::tree::Fate;
use surebound::trusted::ledger::{Gap, Instance, Ledger, Simplifier};
use surebound::trusted::rules::identity::{Reformulation, Restated};
use surebound::trusted::rules::reduction::{Infeasible, Reduced, WorkingModel};
use surebound::trusted::run::Stop;

/// The models that the seeds are about.
static MODELS: LazyLock<[Model; 3]> = LazyLock::new(|| {
    let files = [
        include_str!("../../tests/long_runs/fixtures/camel.mod"),
        include_str!("../../tests/long_runs/fixtures/split.mod"),
        include_str!("../../instances/circle.mod"),
    ];
    files.map(|text| Model::read_bytes(text.as_bytes(), "fuzz", None).expect("it is a model").model)
});

// No mutated file passes the checksum, so bytes that start like JSON get a valid container.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let sealed = if bytes.starts_with(b"{") { in_container(bytes) } else { bytes.to_vec() };
    let Ok(frontier) = file::unseal::<Frontier>(sealed.as_slice()) else { return };
    save_and_load(&frontier);
    for model in &*MODELS {
        if let Some(own) = frontier.clone().of_model(model) {
            deal_and_gather(own.clone(), model);
            resume(own, model);
        }
    }
});

fn in_container(json: &[u8]) -> Vec<u8> {
    let mut packer = GzEncoder::new(b"surebound checkpoint 1\n".to_vec(), Compression::none());
    packer.write_all(json).and_then(|()| packer.finish()).expect("a vector takes any bytes")
}

/// Whatever is saved can be loaded again.
fn save_and_load(frontier: &Frontier) {
    let mut saved = Vec::new();
    file::seal(frontier, &mut saved).expect("a vector takes any bytes");
    let loaded: Frontier = file::unseal(saved.as_slice()).expect("it was just saved");
    assert_eq!((loaded.nodes(), loaded.has_open_nodes()), (frontier.nodes(), frontier.has_open_nodes()));
}

/// What a cluster does with the reply of a worker.
fn deal_and_gather(frontier: Frontier, model: &Model) {
    let mut pieces = Pieces::new(model, frontier.tolerances());
    let (root, _) = pieces.deal(1);
    if pieces.absorb(root, frontier).is_ok() && pieces.at_home().has_open_nodes() {
        let (hand, piece) = pieces.deal(2);
        pieces.absorb(hand, piece).expect("the piece is of this search");
    }
    let (lower, upper) = pieces.bounds(model.sense());
    assert!(lower <= upper, "[{lower}, {upper}]");
}

/// What a search does with a checkpoint, up to entering each open node.
fn resume(mut frontier: Frontier, model: &Model) {
    let instance = Instance::new(model, None, Some(&Plain)).expect("the model is feasible");
    let mut ledger = Ledger::<()>::new(instance, Gap::new(1e-6, 1e-6), 1);
    let stage = adopt(&mut ledger, &mut frontier, Some(&Plain), &Stop::default(), &mut Vec::new());
    if let Stage::AtRoot { is_unreduced } = stage
        && let Some(mut domain) = ledger.root_domain()
    {
        let root = ledger.tree().root(&mut domain);
        let at = domain.bounds().first().map_or(0.0, |range| range.mid());
        if let Some(children) = root.split(&mut domain, 0, at, root.bound()) {
            ledger.tree().settle(0, Fate::Split(children), |_, _| false);
            graft(&ledger, &domain, &frontier, is_unreduced, |()| ());
        }
        save_and_load(&capture(&ledger, &frontier, Vec::new()));
        while let Some(node) = ledger.tree().take_now(0, ledger.incumbent()) {
            _ = node.enter(&mut domain);
        }
    }
    ledger.conclude(true);
}

/// Asks for no reduction and no identity.
struct Plain;

impl Simplifier for Plain {
    fn reduce(&self, model: &Model) -> Result<Reduced, Infeasible> {
        WorkingModel::new(model)?.finish()
    }

    fn restate(&self, model: &Model) -> Restated {
        Restated::confirm(model, Reformulation::unchanged(model), &Stop::default())
    }
}
