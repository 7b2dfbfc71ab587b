//! The features that some roles give together. There can be a thousand, so they are gathered once.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::{Arc, Mutex, PoisonError},
};

use super::Catalog;
use crate::value::{Feature, RoleName};

/// Few people's sets of roles differ.
const MOST_KEPT: usize = 100;

type Features = Arc<BTreeSet<Feature>>;

/// No part of a catalog's value. A catalog is copied in order to be changed, so a copy starts empty.
#[derive(Debug, Default)]
pub(super) struct Gathered(Mutex<BTreeMap<Vec<RoleName>, Features>>);

impl Clone for Gathered {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl PartialEq for Gathered {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Catalog {
    /// An owner holds every feature that any role does.
    pub(crate) fn features_of(&self, roles: &[RoleName]) -> Features {
        let mut gathered = self.gathered.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(features) = gathered.get(roles) {
            return features.clone();
        }
        if gathered.len() == MOST_KEPT {
            gathered.clear();
        }
        let owner = roles.iter().any(RoleName::is_owner);
        let held = self.roles.iter().filter(|(name, _)| owner || roles.contains(name));
        let features = held.flat_map(|(_, role)| role.features.iter().cloned()).collect();
        gathered.entry(roles.to_vec()).or_insert(Arc::new(features)).clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn features_are_gathered_once_and_afresh_for_a_changed_copy() {
        let (catalog, owner) = (Catalog::default(), [RoleName::owner()]);
        assert!(Arc::ptr_eq(&catalog.features_of(&owner), &catalog.features_of(&owner)));

        let (mut next, loans) = (catalog.clone(), Feature::built_in("library.loans"));
        next.roles.get_mut(&RoleName::general()).unwrap().features.push(loans.clone());
        assert!(next.features_of(&owner).contains(&loans));
        assert!(!catalog.features_of(&owner).contains(&loans));
    }
}
