//! Plain http through a proxy, which wants the whole URL in the request line (RFC 9112 3.2.2). The
//! client would ask for a tunnel, and proxies commonly allow those only to port 443.

use ureq::config::Config;
use ureq::unversioned::resolver::DefaultResolver;
use ureq::unversioned::transport::{
    Buffers, ConnectionDetails, Connector, DefaultConnector, NextTimeout, Transport,
};
use ureq::{Agent, Error};

const METHOD: &str = "GET ";

/// An agent for one request, which it writes with `origin` before the path.
pub(super) fn agent(config: Config, origin: String) -> Agent {
    Agent::with_parts(config, DefaultConnector::new().chain(Origin(origin)), DefaultResolver::default())
}

#[derive(Debug)]
struct Origin(String);

impl<In: Transport> Connector<In> for Origin {
    type Out = Forwarded<In>;

    fn connect(&self, _: &ConnectionDetails, chained: Option<In>) -> Result<Option<Self::Out>, Error> {
        Ok(chained.map(|inner| Forwarded { inner, unsent: Some(self.0.clone()) }))
    }
}

#[derive(Debug)]
struct Forwarded<In> {
    inner: In,
    unsent: Option<String>,
}

impl<In: Transport> Transport for Forwarded<In> {
    fn buffers(&mut self) -> &mut dyn Buffers {
        self.inner.buffers()
    }

    fn transmit_output(&mut self, amount: usize, timeout: NextTimeout) -> Result<(), Error> {
        let Some(origin) = self.unsent.take() else { return self.inner.transmit_output(amount, timeout) };
        let output = self.inner.buffers().output();
        let (room, head) =
            (output.len(), [METHOD.as_bytes(), origin.as_bytes(), &output[METHOD.len()..amount]].concat());
        head.chunks(room).try_for_each(|chunk| {
            self.inner.buffers().output()[..chunk.len()].copy_from_slice(chunk);
            self.inner.transmit_output(chunk.len(), timeout)
        })
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, Error> {
        self.inner.await_input(timeout)
    }

    fn is_open(&mut self) -> bool {
        self.inner.is_open()
    }

    fn is_tls(&self) -> bool {
        self.inner.is_tls()
    }
}
