"""What is asked of franky, and made of its answers, where franky-sim cannot show it."""

from importlib.resources import files
from types import SimpleNamespace

import pytest

from showtell import BadInput
from showtell.agent.robots.franka import FrankyArm
from showtell.agent.robots.franka.arm import LinkLost, Reflex

franky = pytest.importorskip("franky")
np = pytest.importorskip("numpy")


class Robot:
    """As franky's: a torque motion ends only by a `TorqueStopMotion`, or by a `stop` that pre-empts it."""

    current_joint_positions = (0.0, -0.2, 0.0, -2.4, 0.0, 2.2, 0.785)

    def __init__(self, *_, **__):
        self.motions, self.is_in_control, self.stops, self.obeys = [], False, 0, True

    def carry(self, kilograms, position):
        """libfranka gives the wrench that the arm exerts, with the torque about the base."""
        force = np.array([0, 0, 9.81 * kilograms])
        wrench = np.concatenate([force, np.cross(position, force)])
        self.state = SimpleNamespace(O_T_EE=franky.Affine(position), O_F_ext_hat_K=wrench)

    def move(self, motion, asynchronous):
        self.motions.append(motion)
        self.is_in_control = not (self.obeys and isinstance(motion, franky.TorqueStopMotion))

    def stop(self):
        self.stops += 1
        self.is_in_control = not self.obeys

    def join_motion(self, timeout=None):
        return not self.is_in_control


@pytest.fixture
def arm(monkeypatch):
    monkeypatch.setattr(franky, "Robot", Robot)
    monkeypatch.setattr(franky, "Gripper", lambda address: SimpleNamespace())
    return FrankyArm("127.0.0.1")


@pytest.fixture
def led(arm):
    pytest.importorskip("franky_sim")
    arm._robot.model_urdf = (files("franky_sim") / "assets/fr3.urdf").read_text()
    arm.go_limp()
    return arm


@pytest.mark.parametrize("position", [(0.3, -0.4, 0.2), (0.6, 0.4, 0.5)])
def test_a_load_pulls_down_and_does_not_twist_wherever_it_is_carried(arm, position):
    arm._robot.carry(1.0, position)
    assert arm.state()[1] == pytest.approx((0, 0, -9.81, 0, 0, 0), abs=1e-9)


def test_it_grasps_with_the_least_force_that_the_hand_gives_and_refuses_less(arm):
    forces = []
    arm._hand.grasp_async = lambda width, speed, force, *_: forces.append(force)
    arm.close(0.04)
    assert forces == [30]
    with pytest.raises(BadInput, match="30 to 70 newtons, not with 5"):
        FrankyArm("127.0.0.1", force=5)


def test_a_led_arm_has_soft_joint_limits_and_a_ramped_stop(led):
    safety = led._robot.motions[0].params.safety
    assert (safety.lower_joint_limits[3], safety.upper_joint_limits[3]) == (-3.077, -0.1169)
    led.stop()
    assert (type(led._robot.motions[-1]), led._robot.stops) == (franky.TorqueStopMotion, 0)


def test_a_ramp_that_does_not_end_is_cut_off_and_a_stop_that_fails_is_raised(led):
    led._robot.obeys = False
    with pytest.raises(Reflex, match="did not confirm"):
        led.stop()
    assert led._robot.stops


def test_a_read_that_fails_on_the_old_connection_does_not_spoil_the_new_one(arm):
    def read_while_it_reconnects():
        with arm._translated():
            arm._connect()
            raise franky.NetworkException("libfranka: UDP receive: Timeout")

    with pytest.raises(LinkLost):
        read_while_it_reconnects()
    arm._robot.carry(0.0, (0.3, 0.0, 0.2))
    assert arm.state()[0].position == (0.3, 0.0, 0.2)


def test_a_motion_that_franky_cannot_plan_is_not_called_a_lost_link(arm):
    with pytest.raises(Reflex, match="cannot make that motion"), arm._translated():
        raise RuntimeError("Motion planner failed with error code -100")
    assert arm._linked
