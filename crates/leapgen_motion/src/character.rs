//! A character of any type, with its settings.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use leapgen_core::settings::{Field, Value};
use leapgen_core::{Error, Input, Settings, State, Tunable};

use crate::{Act, Body, Contact, Controller, Platformer, Surroundings};

/// A [`Controller`] of any type, with its settings. Make one with `into()`; clones are cheap.
#[derive(Clone)]
pub struct AnyCharacter {
    inner: Arc<dyn Erased>,
    contact: Option<Contact>,
}

trait Erased: Controller + Any {
    fn describe(&self) -> Vec<Field>;
    fn write(&self) -> Value;
    fn read(&self, value: &Value) -> Result<Arc<dyn Erased>, Error>;
    fn check_ranges(&self) -> Result<(), Error>;
    fn same_as(&self, other: &dyn Any) -> bool;
}

impl<C: Controller + Settings> Erased for C {
    fn describe(&self) -> Vec<Field> {
        self.schema()
    }

    fn write(&self) -> Value {
        self.value()
    }

    fn read(&self, value: &Value) -> Result<Arc<dyn Erased>, Error> {
        Ok(Arc::new(self.with_value(value)?))
    }

    fn check_ranges(&self) -> Result<(), Error> {
        self.validate()
    }

    fn same_as(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }
}

impl AnyCharacter {
    /// The settings, if they are of this type.
    pub fn get<C: Controller>(&self) -> Option<&C> {
        (&*self.inner as &dyn Any).downcast_ref()
    }

    /// The same character with other settings for rapier, or with `None` its controller's own.
    #[must_use]
    pub fn with_contact(self, contact: Option<Contact>) -> Self {
        Self { contact, ..self }
    }

    /// What [`with_contact`](Self::with_contact) set.
    pub fn contact(&self) -> Option<Contact> {
        self.contact
    }

    /// The controller, once its settings are found valid. Errors name `character.FIELD`.
    pub fn controller(&self) -> Result<Arc<dyn Controller>, Error> {
        let controller: Arc<dyn Controller> = match self.contact {
            None => self.inner.clone(),
            Some(contact) => Arc::new(WithContact(self.inner.clone(), contact)),
        };
        let checked = self.inner.check_ranges().and_then(|()| check_controller(&*controller));
        checked.map(|()| controller).map_err(|error| error.within("character"))
    }
}

fn check_controller(controller: &dyn Controller) -> Result<(), Error> {
    controller.check()?;
    let (body, rate) = (controller.body(), controller.tick_rate());
    body.contact.validate()?;
    for (name, side) in [("width", body.size.x), ("height", body.size.y)] {
        if !(0.05..=64.0).contains(&side) {
            return Err(Error::invalid(name, format!("{side} is outside 0.05 to 64")));
        }
    }
    if !(1..=1000).contains(&rate) {
        return Err(Error::invalid("tick_rate", format!("{rate} is outside 1 to 1000")));
    }
    match controller.buttons().len() {
        0..=Input::MAX_BUTTONS => Ok(()),
        count => Err(Error::invalid("buttons", format!("{count} is over {}", Input::MAX_BUTTONS))),
    }
}

impl<C: Controller + Settings> From<C> for AnyCharacter {
    fn from(controller: C) -> Self {
        Self { inner: Arc::new(controller), contact: None }
    }
}

impl Default for AnyCharacter {
    fn default() -> Self {
        Platformer::default().into()
    }
}

impl PartialEq for AnyCharacter {
    fn eq(&self, other: &Self) -> bool {
        self.contact == other.contact
            && (Arc::ptr_eq(&self.inner, &other.inner) || self.inner.same_as(&*other.inner))
    }
}

impl fmt::Debug for AnyCharacter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "character {}", self.inner.write())
    }
}

impl Tunable for AnyCharacter {
    fn schema(&self) -> Vec<Field> {
        self.inner.describe()
    }

    fn value(&self) -> Value {
        self.inner.write()
    }

    fn with_value(&self, value: &Value) -> Result<Self, Error> {
        Ok(Self { inner: self.inner.read(value)?, contact: self.contact })
    }
}

struct WithContact(Arc<dyn Controller>, Contact);

impl Controller for WithContact {
    fn body(&self) -> Body {
        Body { contact: self.1, ..self.0.body() }
    }

    fn step(&self, state: State, input: Input, world: &mut Surroundings<'_>) -> State {
        self.0.step(state, input, world)
    }

    fn tick_rate(&self) -> u32 {
        self.0.tick_rate()
    }

    fn buttons(&self) -> &[&'static str] {
        self.0.buttons()
    }

    fn rebound(&self, state: State) -> State {
        self.0.rebound(state)
    }

    fn acted_on(&self, act: Act, before: &State, state: State) -> State {
        self.0.acted_on(act, before, state)
    }

    fn check(&self) -> Result<(), Error> {
        self.0.check()
    }
}
