# Builds the image: MSIGATE_SSH_KEY="$(cat ~/.ssh/id_ed25519.pub)" kas build yocto/kas.yml
header:
  version: 14

machine: raspberrypi4-64
distro: msigate-os
target: msigate-image

env:
  MSIGATE_SSH_KEY: null

# The commits are those with which the layer was last parsed.
repos:
  msigate:
    layers:
      yocto:
  bitbake:
    url: https://github.com/openembedded/bitbake.git
    branch: "2.18"
    commit: fae9db3168dbff1b8c76fe9c6726a9687ff97514
    layers:
      .: disabled
  openembedded-core:
    url: https://github.com/openembedded/openembedded-core.git
    branch: wrynose
    commit: ef022bf82d79015802309d14c28b13373ebe53f5
    layers:
      meta:
  meta-raspberrypi:
    url: https://github.com/agherzan/meta-raspberrypi.git
    branch: wrynose
    commit: f62c67921474370829d24a4fa01ef88543f3906b
