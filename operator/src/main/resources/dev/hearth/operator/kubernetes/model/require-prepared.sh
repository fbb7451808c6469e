# shellcheck shell=sh
# Comes before java.sh in an image that is said to be prepared, and so is lent nothing.
if [ ! -f "${0%/*}/made-from" ]; then
  echo "imagePrepared is true, but the image has no finished ${0%/*}. Prepare the image, or remove imagePrepared." >&2
  exit 2
fi
