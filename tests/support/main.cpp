#define BOOST_TEST_MODULE denselp
#include <boost/test/unit_test.hpp>
