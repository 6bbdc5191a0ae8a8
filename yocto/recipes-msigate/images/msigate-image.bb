# nooelint: oelint.var.suggestedvar.BUGTRACKER
# The project has no public address.
SUMMARY = "msigate as an appliance on a Raspberry Pi"
DESCRIPTION = "A read-only root, with /etc and the store on a data partition. No account has a password."
SECTION = "base"
LICENSE = "MIT"
CVE_PRODUCT = "msigate"

inherit core-image features_check

COMPATIBLE_MACHINE = "^rpi$"
REQUIRED_DISTRO_FEATURES = "systemd"

IMAGE_FEATURES += "overlayfs-etc read-only-rootfs ssh-server-openssh"
# A local.conf made for development would otherwise open the root account.
IMAGE_FEATURES:remove = "allow-empty-password empty-root-password serial-autologin-root"
IMAGE_INSTALL = "\
    alsa-utils-alsactl \
    alsa-utils-alsamixer \
    alsa-utils-amixer \
    alsa-utils-aplay \
    kernel-modules \
    msigate \
    msigate-data \
    packagegroup-core-boot \
    ${CORE_IMAGE_EXTRA_INSTALL} \
"
IMAGE_LINGUAS = ""
IMAGE_FSTYPES = "wic.bz2 wic.bmap"
WKS_FILE = "msigate.wks"

OVERLAYFS_ETC_DEVICE = "/dev/mmcblk0p3"
OVERLAYFS_ETC_FSTYPE = "ext4"
OVERLAYFS_ETC_MOUNT_OPTIONS = "noatime"
OVERLAYFS_ETC_MOUNT_POINT = "/data"
# Making them at boot would remount the root for writing.
OVERLAYFS_ETC_CREATE_MOUNT_DIRS = "0"

# The only way in: root's public key, as a line of authorized_keys.
MSIGATE_SSH_KEY ??= ""

python install_ssh_key() {
    key = d.getVar('MSIGATE_SSH_KEY')
    if not key:
        bb.fatal('Set MSIGATE_SSH_KEY, or nobody can log in to configure the gateway.')
    folder = d.expand('${IMAGE_ROOTFS}${ROOT_HOME}/.ssh')
    os.makedirs(folder, mode=0o700, exist_ok=True)
    with open(os.path.join(folder, 'authorized_keys'), 'w') as keys:
        keys.write(key + '\n')
}
install_ssh_key[doc] = "Lets the holder of MSIGATE_SSH_KEY log in as root"
ROOTFS_POSTPROCESS_COMMAND += "install_ssh_key"
