# The app's tests drive Debian's Chromium.
apt_install chromium
