version: 1
about: Reads RSCALE rules as draft-ietf-calext-rscale-03 does, with SKIP=YES and SKIP=BACKWARD as the default.
spec: draft-ietf-calext-rscale-03

options: [rscale-draft]
