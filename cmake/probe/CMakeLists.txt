# Configures only if CMake can find ${PACKAGE}. The set-up script asks this way, so that it agrees
# with the build wherever the package is installed.
cmake_minimum_required(VERSION 3.21)
project(sinew-probe LANGUAGES CXX)

find_package(${PACKAGE} CONFIG REQUIRED)
