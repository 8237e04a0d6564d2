# The app's tests drive Debian's Chromium, and find the app's workers with pgrep.
apt_install chromium procps
